gitbridge_sources += files(
  'candidates.cpp',
  'followed_file.cpp',
  'kept_lines.cpp',
  'log_order.cpp',
  'posix_matcher.cpp',
  'regex_pickaxe.cpp',
  'snippet_pickaxe.cpp',
  'sure_changes.cpp',
)
