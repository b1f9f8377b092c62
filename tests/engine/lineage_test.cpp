// Following a line along the stored alignments.
#include <set>

#include <doctest/doctest.h>
#include <stoa/lineage.hpp>

#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

TEST_CASE("a line is carried to the versions whose runs hold all of it, and to no others") {
  const std::string line = "the line that is followed through the versions\n";
  const auto size = static_cast<Offset>(line.size());
  const Drafts drafts = {
      {line + "end\n", {}},
      {"new\n" + line, {{.offset = 4, .length = size, .parent = first_id, .parent_offset = 0}}},
      {"new\n" + line.substr(0, 40) + "!\n",
       {{.offset = 0, .length = 44, .parent = second_id, .parent_offset = 0}}}};
  const SegmentSet segments = build_segments(drafts, {});
  CHECK(children_of(segments, first_id) == std::vector{second_id});
  CHECK(stored_runs(segments, second_id).at(0).line_shift == 1);
  std::set<VersionId> entered = {second_id};
  const std::vector<LineCopy> copies =
      copies_of(segments, {second_id, 4, 4 + size, 1}, /*has_line_break=*/true,
                [&](const LineCopy& copy) { return entered.insert(copy.version).second; });
  REQUIRE(copies.size() == 2);
  CHECK(copies[1].version == first_id);
  CHECK(std::tuple(copies[1].begin, copies[1].end, copies[1].line) == std::tuple(0U, size, 0U));
}

}  // namespace
}  // namespace stoa::test
