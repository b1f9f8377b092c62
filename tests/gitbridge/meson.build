gitbridge_tests = executable(
  'gitbridge_tests',
  files(
    'pathspec_test.cpp',
    'text_test.cpp',
  ),
  dependencies: [gitbridge, test_support],
)
test('gitbridge', gitbridge_tests, timeout: 600)
