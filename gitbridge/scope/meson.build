gitbridge_sources += files(
  'pathspec.cpp',
  'resolved_scope.cpp',
  'scoped_snapshot.cpp',
  'selection.cpp',
)
