gitbridge_sources += files(
  'repository_index.cpp',
  'submodules.cpp',
  'verify.cpp',
)
