gitbridge_sources += files(
  'blind_spots.cpp',
  'blob_census.cpp',
  'blob_reader.cpp',
  'blob_search.cpp',
  'encoding_map.cpp',
  'foreign_versions.cpp',
  'readings.cpp',
)
