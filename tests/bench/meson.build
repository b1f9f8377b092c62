tree_sizes = executable('tree_sizes', 'tree_sizes.cpp', dependencies: gitbridge)
test(
  'bench',
  find_program('python3'),
  args: [files('bench_test.py'), git_stoa, tree_sizes],
  suite: 'unsanitized',
  timeout: 300,
)
