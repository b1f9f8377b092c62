base_libraries = [
  dependency('threads'),
  dependency('libzstd'),
  dependency('libxxhash'),
  # Linked statically, since each shared library slows the start of every search.
  dependency('libutf8proc', static: true),
]
base_sources = files(
  'block_text.cpp',
  'bytes.cpp',
  'checked_file.cpp',
  'disk.cpp',
  'error.cpp',
  'strings.cpp',
  'system.cpp',
  'unicode.cpp',
  'utf8.cpp',
  'workers.cpp',
)
