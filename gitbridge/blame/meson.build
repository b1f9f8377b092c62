gitbridge_sources += files(
  'authorship.cpp',
  'blame.cpp',
)
