gitbridge_sources += files(
  'file_role.cpp',
  'overview.cpp',
  'ref_names.cpp',
  'releases.cpp',
)
