gitbridge_sources += files(
  'blob_hit.cpp',
  'blob_search.cpp',
  'glob.cpp',
  'holdings.cpp',
  'lifetimes.cpp',
  'log.cpp',
  'pathspec.cpp',
  'rows.cpp',
  'search.cpp',
  'selection.cpp',
  'spans.cpp',
  'trace.cpp',
)
