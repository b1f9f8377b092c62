engine_tests = executable(
  'engine_tests',
  files(
    'align_test.cpp',
    'base_test.cpp',
    'lineage_test.cpp',
    'long_lines_test.cpp',
    'lru_cache_test.cpp',
    'match/multi_line_test.cpp',
    'match/perl_test.cpp',
    'match/regex_test.cpp',
    'match/snippet_test.cpp',
    'match/utf8_test.cpp',
    'naive_tree.cpp',
    'paper_test.cpp',
    'search_test.cpp',
    'survey_test.cpp',
    'trimming_test.cpp',
    'versions.cpp',
  ),
  dependencies: [test_support],
)
test('engine', engine_tests, env: {'STOA_SOURCE': meson.project_source_root()}, timeout: 600)

# Built here too, so that the linters see them.
foreach example : ['in_memory', 'stored']
  executable(example, 'example' / example + '.cpp', dependencies: engine)
endforeach
test(
  'installed_example',
  find_program('example/build_installed.sh'),
  args: [meson.project_build_root()] + cpp.cmd_array(),
  depends: test_programs + generated_manuals + [engine_library],
  suite: 'unsanitized',
  timeout: 600,
)
