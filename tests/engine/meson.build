engine_tests = executable(
  'engine_tests',
  files(
    'match/regex_test.cpp',
    'match/snippet_test.cpp',
    'match/utf8_test.cpp',
  ),
  dependencies: [test_support],
)
test('engine', engine_tests, timeout: 600)
