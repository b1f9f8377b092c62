# libgit2 is loaded when the first object is read, so only its headers are used here.
libgit2 = dependency('libgit2')
gitbridge_sources = files(
  'repo/object_id.cpp',
)
subdir('text')
subdir('query')

gitbridge_library = static_library(
  'gitbridge',
  gitbridge_sources,
  cpp_args: '-DSTOA_LIBGIT2_VERSION="@0@"'.format(libgit2.version()),
  dependencies: [engine, libgit2.partial_dependency(compile_args: true, includes: true)],
)
gitbridge = declare_dependency(
  link_with: gitbridge_library,
  dependencies: [engine, cpp.find_library('dl', required: false)],
)
