gitbridge_tests = executable(
  'gitbridge_tests',
  files(
    'checks.cpp',
    'diff_test.cpp',
    'encodings_test.cpp',
    'fault_test.cpp',
    'files_test.cpp',
    'forge_test.cpp',
    'golden_test.cpp',
    'judgement_test.cpp',
    'layers_test.cpp',
    'outline_test.cpp',
    'packs_test.cpp',
    'pathspec_test.cpp',
    'query_test.cpp',
    'releases_test.cpp',
    'repositories_test.cpp',
    'scale_test.cpp',
    'surroundings_test.cpp',
    'text_test.cpp',
    'upkeep_test.cpp',
  ),
  override_options: ['optimization=0'],
  dependencies: [gitbridge, test_support],
)
# In two halves of like length, which run side by side.
foreach name, filter : {'faults': '--test-suite=faults', 'gitbridge': '--test-suite-exclude=faults'}
  test(
    name,
    gitbridge_tests,
    args: filter,
    env: test_environment + {'STOA_FIXTURES': meson.project_source_root() / 'fixtures'},
    depends: test_programs,
    priority: 1,
    timeout: 600,
  )
endforeach
