cli_tests = executable(
  'cli_tests',
  files(
    'changes_test.cpp',
    'file_names_test.cpp',
    'json_test.cpp',
    'log_test.cpp',
    'manual_test.cpp',
    'many_test.cpp',
    'options_test.cpp',
    'pickaxe_test.cpp',
    'process_test.cpp',
    'questions_test.cpp',
    'rows_test.cpp',
    'story_test.cpp',
    'terminal_test.cpp',
    'terms_test.cpp',
    'trace_test.cpp',
    'upkeep_test.cpp',
    'web_test.cpp',
  ),
  web_tokens,
  # These only start programs and compare their output.
  override_options: ['optimization=0'],
  dependencies: test_support,
)
test(
  'cli',
  cli_tests,
  env: test_environment + {'STOA_SOURCE': meson.project_source_root()},
  depends: test_programs + generated_manuals,
  timeout: 600,
)
