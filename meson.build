project(
  'git-stoa',
  'cpp',
  version: '1.0.0',
  meson_version: '>=0.61',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=3'],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(cpp.get_supported_arguments('-Wshadow', '-Wno-missing-field-initializers'), language: 'cpp')
root_include = include_directories('.')

subdir('engine')
subdir('gitbridge')
subdir('cli')
subdir('tests')
