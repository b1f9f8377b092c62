gitbridge_sources += files(
  'best_fits.cpp',
  'commit_diff.cpp',
  'commit_files.cpp',
  'file_kin.cpp',
  'fit.cpp',
  'line_steps.cpp',
  'moved_blocks.cpp',
  'other_files.cpp',
  'returns.cpp',
  'stands.cpp',
)
