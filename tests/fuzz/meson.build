# Each NAME is a libFuzzer target in NAME_fuzzer.cpp. Only `./dev fuzz`, which uses clang, builds them.
foreach name : []
  executable(
    name + '_fuzzer',
    name + '_fuzzer.cpp',
    dependencies: gitbridge,
    link_args: '-fsanitize=fuzzer',
    build_by_default: false,
  )
endforeach
