# libgit2 is loaded when the first object is read, so only its headers are used here.
libgit2 = dependency('libgit2')
iconv = dependency('iconv')
libdeflate = dependency('libdeflate')
gitbridge_sources = []
subdir('text')
subdir('repo')
subdir('history')
subdir('store')
subdir('update')
subdir('index')
subdir('scope')
subdir('search')
subdir('rows')
subdir('changes')
subdir('pickaxe')
subdir('files')
subdir('query')
subdir('diff')
subdir('outline')
subdir('lineage')
subdir('overview')
subdir('story')
subdir('blame')
subdir('trace')

gitbridge_library = static_library(
  'gitbridge',
  gitbridge_sources,
  cpp_args: [
    '-DSTOA_LIBGIT2_VERSION="@0@"'.format(libgit2.version()),
    '-DSTOA_LIBGIT2_FOLDER="@0@"'.format(libgit2.get_variable(pkgconfig: 'libdir', default_value: '/usr/lib')),
  ],
  dependencies: [engine, iconv, libdeflate, libgit2.partial_dependency(compile_args: true, includes: true)],
)
gitbridge = declare_dependency(
  link_with: gitbridge_library,
  dependencies: [engine, iconv, libdeflate, cpp.find_library('dl', required: false)],
)
