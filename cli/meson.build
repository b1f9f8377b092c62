# What the executable shares with the generator of the man page and the completions.
option_table = static_library(
  'option_table',
  files('manual/help.cpp', 'options/table.cpp'),
  include_directories: root_include,
)
subdir('manual')

git_stoa = executable(
  'git-stoa',
  files(
    'commands/dispatch.cpp',
    'commands/files.cpp',
    'commands/grep.cpp',
    'commands/grep_answers.cpp',
    'commands/log.cpp',
    'commands/open_index.cpp',
    'commands/snippets.cpp',
    'commands/story.cpp',
    'commands/trace.cpp',
    'commands/upkeep.cpp',
    'commands/web.cpp',
    'heap.cpp',
    'log/formats.cpp',
    'log/git_log.cpp',
    'log/git_version.cpp',
    'log/log_options.cpp',
    'log/path_warning.cpp',
    'log/safe_list.cpp',
    'log/sources.cpp',
    'log/unsure_commits.cpp',
    'log/whole_job.cpp',
    'main.cpp',
    'many/ask_each.cpp',
    'many/frames.cpp',
    'many/targets.cpp',
    'many/worker.cpp',
    'options/input.cpp',
    'options/mistakes.cpp',
    'options/options.cpp',
    'options/parse.cpp',
    'options/parsed_words.cpp',
    'options/scope.cpp',
    'options/snippet_options.cpp',
    'output/appearance.cpp',
    'output/context.cpp',
    'output/escape.cpp',
    'output/figures.cpp',
    'output/json_object.cpp',
    'output/output.cpp',
    'output/records.cpp',
    'output/row_printer.cpp',
    'output/text_rows.cpp',
    'process_setup.cpp',
    'terminal/pager.cpp',
    'terminal/palette.cpp',
    'terminal/screen.cpp',
    'views/change_view.cpp',
    'views/commit_line.cpp',
    'views/excerpt.cpp',
    'views/file_view.cpp',
    'views/no_match.cpp',
    'views/progress.cpp',
    'views/ref_view.cpp',
    'views/span_view.cpp',
    'views/story_view.cpp',
    'views/trace_view.cpp',
    'views/trend_view.cpp',
  ),
  cpp_args: '-DSTOA_VERSION="@0@"'.format(meson.project_version()),
  link_with: option_table,
  dependencies: [
    gitbridge,
    # Linked in, because each shared library adds to the start of every search.
    dependency('boost', modules: ['program_options'], static: true),
    dependency('nlohmann_json'),
  ],
  install: true,
)

subdir('web')
git_stoa_web = executable(
  'git-stoa-web',
  web_sources,
  # It shares the C++ library with cpp-httplib, even where git-stoa has its own copy.
  link_args: cpp.get_id() == 'gcc' ? ['-lstdc++', '-lgcc_s'] : [],
  override_options: ['optimization=0'],
  dependencies: [engine, httplib, dependency('nlohmann_json')],
  install: true,
)

json_schema = files('schema/records.schema.json')
install_data(json_schema, install_dir: get_option('datadir') / 'git-stoa')

subdir('editors')
