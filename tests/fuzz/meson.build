# Each NAME is a libFuzzer target in NAME_fuzzer.cpp. Only `./dev fuzz`, which uses clang, builds them.
foreach name : ['commit', 'index', 'tree']
  executable(
    name + '_fuzzer',
    name + '_fuzzer.cpp',
    cpp_args: '-DSTOA_FIXTURES="@0@"'.format(meson.project_source_root() / 'fixtures'),
    dependencies: gitbridge,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
