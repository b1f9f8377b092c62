engine_libraries = [
  dependency('threads'),
  dependency('libzstd'),
  dependency('libxxhash'),
  dependency('libdivsufsort'),
]
engine_sources = files(
  'error.cpp',
)
subdir('match')

engine_include = [root_include, include_directories('include')]
engine_library = static_library(
  'stoa',
  engine_sources,
  include_directories: engine_include,
  dependencies: engine_libraries,
)
engine = declare_dependency(
  link_with: engine_library,
  include_directories: engine_include,
  dependencies: engine_libraries,
)
