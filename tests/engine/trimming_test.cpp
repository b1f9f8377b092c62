// What α* saves in stored segments, and that every occurrence is still found.
#include <doctest/doctest.h>

#include "engine/segment/fork_list.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

/// Each version replaces one letter of the one before it.
Drafts small_edits(std::mt19937& random, std::string_view letters, Offset size, Offset edits) {
  Drafts drafts = {{random_string(random, letters, size), {}}};
  for (Offset parent = 0; parent < edits; ++parent) {
    std::string text = drafts.back().text;
    const Offset at = random() % size;
    text[at] = letters[random() % letters.size()];
    drafts.push_back(
        {text, {{0, at, VersionId{parent}, 0}, {at + 1, size - at - 1, VersionId{parent}, at + 1}}});
  }
  return drafts;
}

SegmentSet merged_from(const SegmentSet& parts, std::size_t first, Trimming trimming) {
  SegmentSet merged = parts;
  merged.truncate(first);
  merge_segments(parts, first, {.grown_leaves = 0, .trimming = trimming}, into(merged));
  return merged;
}

/// Patterns that run into each version's first difference from its parent, from every distance.
void check_around_edits(const SegmentSet& segments, const Drafts& drafts, std::mt19937& random) {
  for (std::size_t version = 1; version < drafts.size(); ++version) {
    const Offset edit = drafts[version].alignment.front().length;
    const Offset before = std::min<Offset>(edit, random() % 20);
    const std::unique_ptr<Matcher> matcher =
        compile({.snippets = {drafts[version].text.substr(edit - before, before + 1 + random() % 3)}});
    REQUIRE(searched(segments, *matcher) == expected(drafts, *matcher));
  }
}

}  // namespace

TEST_CASE("trimming leaves fewer leaves and no more bytes, whichever way the versions come in") {
  std::mt19937 random(1);
  const Drafts drafts = small_edits(random, "abcdefghijklmnopqrstuvwxyz  \n", 20'000, 300);
  const auto check = [](const SegmentSet& trimmed, const SegmentSet& untrimmed) {
    CHECK(trimmed.figures().leaves + 8 * 250 < untrimmed.figures().leaves);
    CHECK(trimmed.figures().file_bytes <= untrimmed.figures().file_bytes);
  };
  const BuildOptions none{.trimming = Trimming::none};
  SUBCASE("grown in one segment") { check(build_segments(drafts, {}), build_segments(drafts, {none})); }
  SUBCASE("in bulk") {
    check(build_segments(drafts, {{.grown_leaves = 0, .trimming = Trimming::all}}),
          build_segments(drafts, {{.grown_leaves = 0}}));
  }
  SUBCASE("one update at a time, and then merged") {
    const SegmentSet trimmed = build_segments(drafts, {.flush_every = 1, .updates = true});
    const SegmentSet untrimmed = build_segments(drafts, {.options = none, .flush_every = 1, .updates = true});
    check(trimmed, untrimmed);
    for (const std::size_t first : {0, 1})
      check(merged_from(trimmed, first, Trimming::grown), merged_from(untrimmed, first, Trimming::none));
  }
}

TEST_CASE("a match that crosses a trimmed edit is found, among edits that lie close together") {
  for (std::uint32_t seed = 0; seed < 36; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts =
        small_edits(random, seed % 2 == 0 ? "acgt\n" : "abcdefghijklmnop\n", 100 + 20 * seed, 40);
    const Way way{.options = {.grown_leaves = seed % 3 == 0 ? 0U : 1'000'000U, .trimming = Trimming::all},
                  .flush_every = 1 + random() % 20,
                  .updates = seed % 5 != 0};
    const SegmentSet segments = build_segments(drafts, way);
    check_around_edits(segments, drafts, random);
    check_around_edits(merged_from(segments, random() % segments.all().size(), Trimming::grown), drafts,
                       random);
  }
}

TEST_CASE("a list of forks finds the first in any range of slots") {
  std::mt19937 random(2);
  for (const std::size_t count : {0, 1, 64, 65, 500}) {
    std::vector<Fork> forks;
    while (forks.size() < count)
      forks.push_back(
          {random() % 2000 + (std::uint64_t{random() % 2} << 33), 1 + static_cast<Offset>(random() % 15)});
    const ForkList::Written written = ForkList::write(forks);
    CheckedFileWriter writer;
    writer.add(written.bytes);
    const CheckedFile file(std::move(writer).finish());
    const ForkList list(file.sections().front(), written.starts);
    for (int round = 0; round < 2000; ++round) {
      const std::uint64_t begin = random() % 2000 + (std::uint64_t{random() % 2} << 33);
      const std::uint64_t end = begin + random() % (round % 2 == 0 ? 3 : 900);
      const Offset depth = random() % 17;
      std::uint64_t first = end;
      for (const Fork& fork : forks) {
        if (fork.slot >= begin && fork.depth <= depth) first = std::min(first, fork.slot);
      }
      REQUIRE(list.find(begin, end, depth) == first);
    }
  }
}

}  // namespace stoa::test
