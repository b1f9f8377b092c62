engine_tests = executable(
  'engine_tests',
  files(
    'align_test.cpp',
    'match/regex_test.cpp',
    'match/snippet_test.cpp',
    'match/utf8_test.cpp',
    'paper_test.cpp',
    'search_test.cpp',
    'versions.cpp',
  ),
  dependencies: [test_support],
)
test('engine', engine_tests, timeout: 600)
