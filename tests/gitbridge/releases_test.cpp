// The order of tags, and their ranges.
#include "gitbridge/overview/releases.hpp"

#include <algorithm>
#include <random>

#include <doctest/doctest.h>

namespace stoa::test {
namespace {

/// Returns the ranges of the tags, but for those that are written with a minus sign before them.
std::string told_ranges(std::vector<std::string> tags) {
  std::ranges::shuffle(tags, std::mt19937(tags.size()));
  std::vector<std::uint32_t> held;
  for (std::uint32_t tag = 0; tag < tags.size(); ++tag) {
    if (tags[tag].starts_with('-')) {
      tags[tag].erase(0, 1);
    } else {
      held.push_back(tag);
    }
  }
  std::string told;
  for (const git::ReleaseRange& range : git::Releases(tags).ranges_of(held))
    told += '[' + range.first + (range.tags > 1 ? ' ' + range.last : "") + ']';
  return told;
}

TEST_CASE("tags come in the order of their releases") {
  const std::vector<std::string> order = {"v0.9",   "0.10",       "1.0.dev1",    "1.0a2",       "1.0.0beta",
                                          "1.0-M1", "v1.0.0-rc2", "v1.0.0-rc10", "release-1.0", "1.0.post1",
                                          "r1.0.2", "1.0.2a",     "V1_0_10",     "1.0.x",       "1.1"};
  for (std::size_t next = 1; next < order.size(); ++next)
    CHECK(told_ranges({order[next], order[next - 1]}) == '[' + order[next - 1] + ' ' + order[next] + ']');
}

TEST_CASE("a range of tags ends at a gap, and with its family") {
  CHECK(told_ranges({"v1", "-v2", "-v3", "v4", "v5"}) == "[v1][v4 v5]");
  CHECK(told_ranges({"api@1.1.0", "api@1.3.0", "cli@0.1.0", "cli@v0.3.0", "-s3@1.2.0"}) ==
        "[api@1.1.0 api@1.3.0][cli@0.1.0 cli@v0.3.0]");
  CHECK(told_ranges({"log4j-2.9", "log4j-2.10", "stable", "latest", "v99999999999999999999999"}) ==
        "[log4j-2.9 log4j-2.10][v99999999999999999999999][latest][stable]");
  CHECK(told_ranges({"lang-3.1-RC1", "rel/lang-3.1"}) == "[lang-3.1-RC1 rel/lang-3.1]");
  CHECK(told_ranges({"-v1"}).empty());
}

}  // namespace
}  // namespace stoa::test
