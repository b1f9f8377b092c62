#include "engine/match/suffix_automaton.hpp"

#include <doctest/doctest.h>

#include "tests/engine/versions.hpp"

namespace stoa::test {

TEST_CASE("the automaton gives each longest common stretch at its first place") {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    const std::string text = random_string(random, round % 2 == 0 ? "ab" : "aaabc", random() % 40);
    const std::string other = random_string(random, "aabd", random() % 60);
    std::vector<std::size_t> want;
    for (std::size_t begin = 0, end = 0; begin < text.size(); ++begin) {
      const std::size_t reached = end = std::max(begin, end);
      while (end < text.size() && other.find(text.substr(begin, end + 1 - begin)) != std::string::npos) ++end;
      if (end > reached && end - begin >= 2)
        want.insert(want.end(), {begin, end, other.find(text.substr(begin, end - begin))});
    }
    std::vector<std::size_t> got;
    for (const auto& common : SuffixAutomaton(text).longest_in(other, 2))
      got.insert(got.end(), {common.begin, common.end, common.offset});
    REQUIRE(got == want);
  }
}

}  // namespace stoa::test
