gitbridge_sources += files(
  'classify.cpp',
  'codec.cpp',
  'decoded.cpp',
  'encoding.cpp',
  'iconv_codec.cpp',
  'snippet_file.cpp',
  'unicode_forms.cpp',
)
