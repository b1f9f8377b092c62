engine_tests = executable(
  'engine_tests',
  files(
    'match/utf8_test.cpp',
  ),
  dependencies: [test_support],
)
test('engine', engine_tests, timeout: 600)
