gitbridge_sources += files(
  'file_list.cpp',
  'former_names.cpp',
)
