gitbridge_sources += files(
  'carried_versions.cpp',
  'changed_rows.cpp',
  'clean_merge.cpp',
  'file_changes.cpp',
  'lifetimes.cpp',
  'match_counts.cpp',
  'match_history.cpp',
  'merge_changes.cpp',
  'path_lines.cpp',
  'spans.cpp',
)
