engine_libraries = [
  # Before zstd, whose archive exports a private function that is also called divsufsort.
  dependency('libdivsufsort'),
  base_libraries,
  dependency('re2'),
  dependency('edlib-1', static: true),
]
engine_sources = files(
  'align/aligner.cpp',
  'align/normalize.cpp',
  'align/text.cpp',
  'index.cpp',
  'load/builder.cpp',
  'load/bulk_loader.cpp',
  'load/copy_finder.cpp',
  'load/draft.cpp',
  'load/grower.cpp',
  'load/merge.cpp',
  'match/compile.cpp',
  'match/edit_distance.cpp',
  'match/expression.cpp',
  'match/fuzzy.cpp',
  'match/literal.cpp',
  'match/match_list.cpp',
  'match/needles.cpp',
  'match/normal_form.cpp',
  'match/prefilters.cpp',
  'match/regex.cpp',
  'match/regex_outline.cpp',
  'match/regex_reader.cpp',
  'match/suffix_automaton.cpp',
  'search/searcher.cpp',
  'search/subtrees.cpp',
  'search/traced_text.cpp',
  'search/tracer.cpp',
  'search/verdict.cpp',
  'segment/layout.cpp',
  'segment/segment_reader.cpp',
  'segment/segment_writer.cpp',
  'segment/segments.cpp',
  'segment/suffix_array.cpp',
  'segment/suffix_array_writer.cpp',
  'segment/text_reader.cpp',
  'tree/suffix_tree.cpp',
)

engine_library = static_library(
  'stoa',
  base_sources + engine_sources,
  include_directories: root_include,
  dependencies: engine_libraries,
  pic: true,
  install: true,
)
install_subdir('../include/stoa', install_dir: get_option('includedir'))
import('pkgconfig').generate(engine_library, description: 'A suffix tree of alignment: an index of many similar strings')
engine = declare_dependency(
  link_with: engine_library,
  include_directories: root_include,
  dependencies: engine_libraries,
)
