test_support_library = static_library(
  'test_support',
  files(
    'main.cpp',
  ),
  dependencies: [doctest, engine],
)
test_support = declare_dependency(link_with: test_support_library, dependencies: [doctest, engine])
