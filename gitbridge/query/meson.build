gitbridge_sources += files(
  'search.cpp',
)
