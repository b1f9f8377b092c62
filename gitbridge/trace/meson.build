gitbridge_sources += files(
  'spaced_trace.cpp',
  'trace.cpp',
  'traced_lines.cpp',
)
