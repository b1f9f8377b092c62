gitbridge_sources += files(
  'author_filter.cpp',
  'pathspec.cpp',
  'resolved_scope.cpp',
  'scoped_snapshot.cpp',
  'selection.cpp',
)
