test(
  'bench',
  find_program('python3'),
  args: [files('bench_test.py'), git_stoa],
  suite: 'unsanitized',
  timeout: 300,
)
