test_support_library = static_library(
  'test_support',
  files(
    'main.cpp',
    'oracle.cpp',
    'process.cpp',
    'random_history.cpp',
    'records.cpp',
    'scratch_repo.cpp',
  ),
  # Helpers are not worth the time that optimising them takes.
  override_options: ['optimization=1'],
  dependencies: [doctest, engine, dependency('nlohmann_json')],
)
test_support = declare_dependency(link_with: test_support_library, dependencies: [doctest, engine])

# A suite that runs the executable says `env: test_environment, depends: test_programs`.
test_environment = {'STOA': meson.project_build_root() / 'cli' / 'git-stoa'}
test_programs = [git_stoa, git_stoa_web]
