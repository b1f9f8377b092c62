# As a package of its own, the plugin can bring its help tags without touching those of others.
foreach site : ['vim/vimfiles', 'nvim/site']
  install_subdir(
    'vim',
    install_dir: get_option('datadir') / site / 'pack/git-stoa/start/stoa',
    strip_directory: true,
  )
endforeach
install_data('emacs/git-stoa.el', install_dir: get_option('datadir') / 'emacs/site-lisp')
