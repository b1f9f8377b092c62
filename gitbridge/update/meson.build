gitbridge_sources += files(
  'backlog.cpp',
  'blob_loader.cpp',
  'changes.cpp',
  'commit_walk.cpp',
  'compaction.cpp',
  'goal.cpp',
  'journal.cpp',
  'plan.cpp',
  'renames.cpp',
  'tree_diff.cpp',
  'update.cpp',
)
