gitbridge_sources += files(
  'glob.cpp',
  'pathspec.cpp',
)
