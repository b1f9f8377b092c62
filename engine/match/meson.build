# The two small libraries are linked statically, since each shared one slows the start of every search.
engine_libraries += [
  dependency('re2'),
  dependency('edlib-1', static: true),
  dependency('libutf8proc', static: true),
]
engine_sources += files(
  'clues.cpp',
  'edit_distance.cpp',
  'expression.cpp',
  'fuzzy.cpp',
  'literal.cpp',
  'needles.cpp',
  'normal_form.cpp',
  'pattern.cpp',
  'regex.cpp',
  'regex_outline.cpp',
  'regex_reader.cpp',
  'suffix_automaton.cpp',
  'unicode.cpp',
  'utf8.cpp',
)
