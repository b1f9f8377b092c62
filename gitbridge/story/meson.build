gitbridge_sources += files(
  'chapter.cpp',
  'equal_lines.cpp',
  'follower.cpp',
  'line_story.cpp',
  'look_ahead.cpp',
  'matching_lines.cpp',
  'step_kind.cpp',
  'step_pool.cpp',
  'story_finder.cpp',
  'story_seeds.cpp',
  'story_tags.cpp',
  'storyteller.cpp',
)
