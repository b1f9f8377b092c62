gitbridge_sources += files(
  'files_by_commit.cpp',
  'row_cache.cpp',
  'row_maker.cpp',
  'rows.cpp',
)
