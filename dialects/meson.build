dialect_sources = files(
  'perl_characters.cpp',
  'perl_rewrite.cpp',
  'perl_syntax.cpp',
  'perl_to_re2.cpp',
  'posix_syntax.cpp',
  're2_syntax.cpp',
  'tokens.cpp',
)
