gitbridge_sources += files(
  'chapter.cpp',
  'commit_diff.cpp',
  'fit.cpp',
  'line_steps.cpp',
  'line_story.cpp',
  'matching_lines.cpp',
  'story_finder.cpp',
  'storyteller.cpp',
)
