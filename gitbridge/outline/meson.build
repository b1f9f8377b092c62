gitbridge_sources += files(
  'code_lines.cpp',
  'definitions.cpp',
  'header.cpp',
  'language.cpp',
)
