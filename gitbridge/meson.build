# libgit2 is loaded when the first object is read, so only its headers are used here.
libgit2 = dependency('libgit2')
iconv = dependency('iconv')
gitbridge_sources = files(
  'history/chunk.cpp',
  'history/commit_graph.cpp',
  'history/cross_index.cpp',
  'history/graph.cpp',
  'history/graph_writer.cpp',
  'history/history.cpp',
  'history/intervals.cpp',
  'history/names.cpp',
  'history/odd_blobs.cpp',
  'history/order.cpp',
  'history/range_tree.cpp',
  'history/ref_table.cpp',
  'history/reorder.cpp',
  'history/state.cpp',
  'history/state_writer.cpp',
  'index/repository_index.cpp',
  'index/submodules.cpp',
  'index/verify.cpp',
  'repo/attributes.cpp',
  'repo/commit_object.cpp',
  'repo/config.cpp',
  'repo/files.cpp',
  'repo/git_source.cpp',
  'repo/glob.cpp',
  'repo/libgit2_source.cpp',
  'repo/lost.cpp',
  'repo/mailmap.cpp',
  'repo/memory_ration.cpp',
  'repo/object_id.cpp',
  'repo/object_store.cpp',
  'repo/process.cpp',
  'repo/refs.cpp',
  'repo/repository.cpp',
  'repo/stamp.cpp',
  'repo/tree_object.cpp',
  'store/location.cpp',
  'store/manifest.cpp',
  'store/snapshot.cpp',
  'store/transaction.cpp',
  'update/backlog.cpp',
  'update/blob_loader.cpp',
  'update/changes.cpp',
  'update/commit_walk.cpp',
  'update/compaction.cpp',
  'update/goal.cpp',
  'update/journal.cpp',
  'update/plan.cpp',
  'update/renames.cpp',
  'update/tree_diff.cpp',
  'update/update.cpp',
)
subdir('text')
subdir('query')
subdir('story')

gitbridge_library = static_library(
  'gitbridge',
  gitbridge_sources,
  cpp_args: [
    '-DSTOA_LIBGIT2_VERSION="@0@"'.format(libgit2.version()),
    '-DSTOA_LIBGIT2_FOLDER="@0@"'.format(libgit2.get_variable(pkgconfig: 'libdir', default_value: '/usr/lib')),
  ],
  dependencies: [engine, iconv, libgit2.partial_dependency(compile_args: true, includes: true)],
)
gitbridge = declare_dependency(
  link_with: gitbridge_library,
  dependencies: [engine, iconv, cpp.find_library('dl', required: false)],
)
