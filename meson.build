project(
  'git-stoa',
  'cpp',
  version: '1.1.0',
  meson_version: '>=0.61',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=3'],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(cpp.get_supported_arguments('-Wshadow', '-Wno-missing-field-initializers'), language: 'cpp')
# GCC 12 sees overlapping copies inside std::string that cannot happen.
if cpp.get_id() == 'gcc' and cpp.version().version_compare('<13')
  add_project_arguments('-Wno-restrict', language: 'cpp')
endif
root_include = include_directories('.', 'include')

subdir('base')
subdir('dialects')
subdir('engine')
subdir('gitbridge')
subdir('cli')
subdir('tests')
