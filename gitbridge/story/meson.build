gitbridge_sources += files(
  'chapter.cpp',
  'commit_diff.cpp',
  'equal_lines.cpp',
  'fit.cpp',
  'line_steps.cpp',
  'line_story.cpp',
  'look_ahead.cpp',
  'matching_lines.cpp',
  'step_pool.cpp',
  'story_finder.cpp',
  'story_seeds.cpp',
  'storyteller.cpp',
)
