# libgit2 is loaded when the first object is read, so only its headers are used here.
libgit2 = dependency('libgit2')
gitbridge_sources = files(
  'history/chunk.cpp',
  'history/commit_graph.cpp',
  'history/history.cpp',
  'history/names.cpp',
  'history/state.cpp',
  'index/repository_index.cpp',
  'index/verify.cpp',
  'repo/attributes.cpp',
  'repo/commit_object.cpp',
  'repo/config.cpp',
  'repo/files.cpp',
  'repo/git_source.cpp',
  'repo/glob.cpp',
  'repo/libgit2_source.cpp',
  'repo/mailmap.cpp',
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
  'update/plan.cpp',
  'update/renames.cpp',
  'update/tree_diff.cpp',
  'update/update.cpp',
  'update/workers.cpp',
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
