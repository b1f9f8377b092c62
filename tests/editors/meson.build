foreach editor : ['vim', 'nvim', 'emacs']
  test(
    editor,
    find_program('python3'),
    args: [files('run.py'), editor, git_stoa],
    suite: ['editors', 'unsanitized'],
    timeout: 180,
  )
endforeach
