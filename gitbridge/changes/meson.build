gitbridge_sources += files(
  'carried_versions.cpp',
  'changed_rows.cpp',
  'file_changes.cpp',
  'lifetimes.cpp',
  'match_counts.cpp',
  'path_lines.cpp',
  'spans.cpp',
)
