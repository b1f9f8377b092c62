gitbridge_sources += files(
  'common_parts.cpp',
  'file_lines.cpp',
  'file_pair.cpp',
  'file_reader.cpp',
  'line_diff.cpp',
  'tokens.cpp',
  'wrapping.cpp',
)
