gitbridge_sources += files(
  'file_lines.cpp',
  'file_pair.cpp',
  'line_diff.cpp',
  'tokens.cpp',
)
