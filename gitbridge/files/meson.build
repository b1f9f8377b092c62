gitbridge_sources += files(
  'file_list.cpp',
  'former_names.cpp',
  'last_version.cpp',
)
