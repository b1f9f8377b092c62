gitbridge_sources += files(
  'kept_lines.cpp',
  'log.cpp',
  'loose_pickaxe.cpp',
  'posix_matcher.cpp',
  'posix_syntax.cpp',
  'sure_changes.cpp',
)
