gitbridge_sources += files(
  'repository_index.cpp',
  'submodule_names.cpp',
  'submodules.cpp',
  'verify.cpp',
)
