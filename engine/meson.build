engine_libraries = [
  dependency('threads'),
  # Before zstd, whose archive exports a private function that is also called divsufsort.
  dependency('libdivsufsort'),
  dependency('libzstd'),
  dependency('libxxhash'),
]
engine_sources = files(
  'align/aligner.cpp',
  'align/normalize.cpp',
  'align/text.cpp',
  'load/builder.cpp',
  'load/copy_finder.cpp',
  'load/merge.cpp',
  'load/version.cpp',
  'error.cpp',
  'index.cpp',
  'search/candidates.cpp',
  'search/forest.cpp',
  'search/match_list.cpp',
  'search/search.cpp',
  'search/site.cpp',
  'search/text_reader.cpp',
  'search/traced_text.cpp',
  'segment/layout.cpp',
  'segment/packed_tree.cpp',
  'segment/packed_tree_writer.cpp',
  'segment/segment.cpp',
  'segment/segment_writer.cpp',
  'store/block_text.cpp',
  'store/bytes.cpp',
  'store/checked_file.cpp',
  'store/disk.cpp',
  'tree/grower.cpp',
  'tree/suffix_tree.cpp',
)
subdir('match')

engine_include = [root_include, include_directories('include')]
engine_library = static_library(
  'stoa',
  engine_sources,
  include_directories: engine_include,
  dependencies: engine_libraries,
  pic: true,
  install: true,
)
install_subdir('include/stoa', install_dir: get_option('includedir'))
import('pkgconfig').generate(engine_library, description: 'A suffix tree of alignment: an index of many similar strings')
engine = declare_dependency(
  link_with: engine_library,
  include_directories: engine_include,
  dependencies: engine_libraries,
)
