engine_sources += files(
  'clues.cpp',
  'utf8.cpp',
)
