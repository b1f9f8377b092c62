#include "base/lru_cache.hpp"

#include <string>

#include <doctest/doctest.h>

namespace stoa::test {
namespace {

std::string kept_of(LruCache<char, int>& cache, const std::string& keys) {
  std::string kept;
  for (const char key : keys) {
    if (cache.find(key) != nullptr) kept += key;
  }
  return kept;
}

TEST_CASE("a cache drops the least recently used values until the new one fits") {
  LruCache<char, int> cache(10);
  for (const char key : {'a', 'b', 'c'}) cache.insert(key, key, 3);
  CHECK(*cache.find('a') == 'a');
  cache.insert('d', 0, 3);
  CHECK(kept_of(cache, "abcd") == "acd");

  // A value that is replaced or erased gives its room back, and one that grows takes more.
  CHECK(cache.insert('d', 7, 4) == 7);
  cache.erase('c');
  cache.insert('e', 0, 3);
  CHECK(kept_of(cache, "acde") == "ade");
  cache.add_cost('e', 3);
  cache.insert('f', 0, 0);
  CHECK(kept_of(cache, "adef") == "def");

  cache.insert('g', 0, 11);
  CHECK(kept_of(cache, "defg") == "g");
}

}  // namespace
}  // namespace stoa::test
