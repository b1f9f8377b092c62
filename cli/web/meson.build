# The executable itself is made one folder up, where git-stoa looks for it.
web_sources = files(
  'answers.cpp',
  'bounded_server.cpp',
  'child.cpp',
  'gate.cpp',
  'jobs.cpp',
  'main.cpp',
)
# The tests compile this one too.
web_tokens = files('tokens.cpp')
web_sources += web_tokens
# The scripts share one scope, and run in this order.
web_sources += custom_target(
  'page',
  input: files(
    'page/page.html',
    'page/page.css',
    'page/text.js',
    'page/server.js',
    'page/query.js',
    'page/timeline.js',
    'page/viewer.js',
    'page/results.js',
    'page/search.js',
    'page/main.js',
  ),
  output: 'page.cpp',
  command: [find_program('python3'), files('embed.py'), '@INPUT@'],
  capture: true,
)

# Debian has it as a library, and others as a header alone.
httplib = dependency('cpp-httplib', static: false, required: false)
if not httplib.found()
  cpp.has_header('httplib.h', required: true)
endif
