generate = executable(
  'generate',
  files('completions.cpp', 'generate.cpp', 'man_page.cpp'),
  include_directories: root_include,
  link_with: option_table,
  override_options: ['optimization=0'],
)

datadir = get_option('datadir')
# Debian's zsh reads site-functions only under /usr/local.
zsh_folder = get_option('prefix') == '/usr' ? 'vendor-completions' : 'site-functions'

generated_manuals = []
foreach kind, how : {
  'man': ['git-stoa.1', 'git-stoa.1', get_option('mandir') / 'man1'],
  'bash': ['completion.bash', 'git-stoa', datadir / 'bash-completion' / 'completions'],
  'zsh': ['completion.zsh', '_git-stoa', datadir / 'zsh' / zsh_folder],
  'fish': ['completion.fish', 'git-stoa.fish', datadir / 'fish' / 'vendor_completions.d'],
}
  generated_manuals += custom_target(
    'manual_' + kind,
    input: 'templates' / how[0],
    output: how[1],
    command: [generate, kind, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: how[2],
  )
endforeach

install_data('templates/after_git.fish', rename: 'git-stoa.fish', install_dir: datadir / 'fish' / 'vendor_conf.d')
