gitbridge_sources += files(
  'location.cpp',
  'manifest.cpp',
  'snapshot.cpp',
  'transaction.cpp',
)
