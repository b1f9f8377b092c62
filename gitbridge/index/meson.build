gitbridge_sources += files(
  'commit_context.cpp',
  'repository_index.cpp',
  'submodule_names.cpp',
  'submodules.cpp',
  'verify.cpp',
)
