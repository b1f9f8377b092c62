gitbridge_sources += files(
  'authorship.cpp',
  'blame.cpp',
  'blame_step.cpp',
)
