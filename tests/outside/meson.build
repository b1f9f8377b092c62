# These need a browser and large tools, which `./dev test --all` installs.
add_test_setup('light', is_default: true, exclude_suites: ['outside'])
add_test_setup('all')

foreach name : ['page', 'vscode']
  test(
    name,
    find_program('env'),
    args: ['node', '--test-reporter=' + meson.current_source_dir() / 'reporter.mjs', files(name + '_test.mjs')],
    env: test_environment + {
      'STOA_EDITOR': meson.project_source_root() / 'build-tools/editor/node_modules/code-server',
      'STOA_VSIX': meson.project_build_root() / 'git-stoa.vsix',
    },
    depends: test_programs,
    suite: 'outside',
    is_parallel: false,
    timeout: 900,
  )
endforeach

# The suites that compare answers with git's, once more under a git that is newer than the system's.
foreach name, suite : {
  'new-git-cli': [cli_tests, '*/log_test.cpp,*/pickaxe_test.cpp,*/xdiff_test.cpp,*/rows_test.cpp,*/terms_test.cpp,*/filters_test.cpp'],
  'new-git-bridge': [gitbridge_tests, '*/pathspec_test.cpp,*/query_test.cpp,*/repositories_test.cpp,*/surroundings_test.cpp'],
}
  test(
    name,
    find_program('with_new_git.sh'),
    args: [suite[0], '--source-file=' + suite[1]],
    env: test_environment + {'STOA_FIXTURES': meson.project_source_root() / 'fixtures'},
    depends: test_programs,
    suite: 'outside',
    timeout: 600,
  )
endforeach

test(
  'macos',
  find_program('python3'),
  args: [files('../../scripts/macos.py'), meson.project_build_root()],
  suite: 'outside',
  is_parallel: false,
  timeout: 1800,
)
