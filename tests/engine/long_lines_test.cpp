// Lines that lie in many pieces, and the search for a needle within them.
#include <doctest/doctest.h>
#include <stoa/matcher.hpp>

#include "base/strings.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

TEST_CASE("long lines that every version edits are read as they are") {
  std::mt19937 random(61);
  Drafts drafts = {
      {"top\n" + random_string(random, "abcdefgh", 9000) + '\n' + random_string(random, "abcdefgh", 9000),
       {}}};
  while (drafts.size() < 40) {
    std::string text = drafts.back().text;
    const auto at = static_cast<Offset>(random() % text.size());
    const std::string inserted = drafts.size() % 13 == 0 ? "\n" : "needle";
    const auto parent = static_cast<VersionId>(drafts.size() - 1);
    const Alignment runs = {
        {0, at, parent, 0},
        {static_cast<Offset>(at + inserted.size()), static_cast<Offset>(text.size() - at), parent, at}};
    drafts.push_back({text.insert(at, inserted), runs});
  }
  const std::unique_ptr<Matcher> matcher = compile({.snippets = {"needle"}});
  // Stored without alignments, each version is one piece.
  Drafts unaligned = drafts;
  for (Drafted& draft : unaligned) draft.alignment.clear();
  const Report want =
      searched(build_segments(unaligned, {.options = {.grown_leaves = 0}, .flush_every = 1}), *matcher);
  REQUIRE(want.size() == drafts.size() - 1);
  for (const std::size_t flush_every : {0, 7}) {
    const SegmentSet segments =
        build_segments(drafts, {.options = {.grown_leaves = 0}, .flush_every = flush_every});
    CHECK((searched(segments, *matcher) == want));
    CHECK((census_report(segments, *matcher, 2, /*scan=*/true) == want));
  }
}

TEST_CASE("a long line shares its leaves with a copy in an unrelated file") {
  std::mt19937 random(63);
  const std::string line = random_string(random, "abcdefgh", 20'000);
  const Drafts drafts = {{line, {}}, {"new " + line.substr(0, 9000) + "needle" + line.substr(9000), {}}};
  const SegmentSet segments = build_segments(drafts, {.options = {.grown_leaves = 0}});
  CHECK(segments.figures().leaves < line.size() + 100);
  CHECK(Searcher(segments).text(second_id)->bytes() == drafts[1].text);
}

TEST_CASE("a needle is found where it first stands, however common its ends are") {
  std::mt19937 random(62);
  for (int round = 0; round < 2000; ++round) {
    const std::string_view letters = round % 2 == 0 ? "a\xFF" : "abcdefg\xFF";
    const std::string text = random_string(random, letters, random() % 700);
    const std::string needle = random_string(random, letters, 1 + random() % 12);
    REQUIRE(find_bytes(text, needle) == text.find(needle));
    REQUIRE(find_bytes(text + needle, needle) == (text + needle).find(needle));
  }
}

}  // namespace
}  // namespace stoa::test
