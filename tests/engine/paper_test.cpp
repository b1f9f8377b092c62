// With no depth limit, the tree is that of "Suffix Tree of Alignment".
#include <doctest/doctest.h>
#include <stoa/error.hpp>
#include <stoa/index.hpp>

#include "engine/load/grower.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

Version grow(Grower& grower, const std::string& text, const std::vector<Version>& parents = {},
             const Alignment& alignment = {}) {
  Addition addition{.text = Text::of(text), .parents = parents};
  addition.alignment = alignment;
  grower.add({addition.text, runs_of(addition, Index::no_depth_limit)});
  return {grower.last_id(), addition.text};
}

bool occurs_twice(std::string_view text, std::string_view part) {
  return text.find(part) != text.rfind(part);
}

/// A random alignment with `a`, which ends in #.
Drafted edited(std::mt19937& random, const std::string& a, std::string_view letters) {
  Drafted b;
  for (Offset cursor = 0; cursor < a.size();) {
    const auto rest = static_cast<Offset>(a.size() - cursor);
    const Offset length = std::min<Offset>(rest, random() % 25);
    b.alignment.push_back({static_cast<Offset>(b.text.size()), length, first_id, cursor});
    b.text += a.substr(cursor, length);
    cursor += length;
    if (cursor == a.size()) break;
    cursor += std::min<Offset>(rest - length - 1, random() % 4);
    b.text += random_string(random, letters, random() % 4);
  }
  return b;
}

/// The steps that one replacement in the middle of a text costs, settling included.
std::uint64_t steps_for_an_edit(const std::string& a, const std::string& inserted) {
  Grower grower(first_id, Index::no_depth_limit);
  const Version parent = grow(grower, a);
  const std::uint64_t before = grower.tree().steps();
  const auto middle = static_cast<Offset>(a.size() / 2);
  const auto after = static_cast<Offset>(middle + inserted.size());
  grow(grower, a.substr(0, middle) + inserted + a.substr(middle + 3), {parent},
       {{0, middle, first_id, 0}, {after, static_cast<Offset>(a.size()) - middle - 3, first_id, middle + 3}});
  grower.settle();
  return grower.tree().steps() - before;
}

}  // namespace

TEST_CASE("the paper's example has its repeated suffixes and 24 leaves") {
  const std::string a = "aaabaaabbaaba#";
  const std::string b = "aaabaabaabbaba#";
  Grower grower(first_id, Index::no_depth_limit);
  grow(grower, b, {grow(grower, a)}, {{0, 6, first_id, 0}, {11, 4, first_id, 10}});
  const Grower::Edit edit = grower.last_edits().front();
  CHECK(a.substr(6 - edit.repeated_in_parent, edit.repeated_in_parent) == "baa");
  CHECK(a.substr(6 - edit.repeated_suffix, edit.repeated_suffix) == "aabaa");
  grower.settle();
  CHECK(grower.tree().leaves() == 24);

  Index generalized(Index::no_depth_limit);
  generalized.add(a);
  generalized.add(b);
  CHECK(generalized.leaves() == 29);
}

TEST_CASE("two strings have |A| + l_d + l_1 leaves") {
  std::mt19937 random(1);
  for (int round = 0; round < 600; ++round) {
    const std::string_view letters = round % 2 == 0 ? "ab" : "acgt";
    const std::string a = random_string(random, letters, 5 + random() % 80) + '#';
    const Drafted b = edited(random, a, letters);
    std::size_t leaves = a.size() + b.text.size();
    for (const Run& run : normalize(b.text, std::vector{Parent{first_id, a}}, b.alignment)) {
      std::string_view repeated = std::string_view(b.text).substr(run.offset, run.length);
      while (!repeated.empty() && !occurs_twice(a, repeated) && !occurs_twice(b.text, repeated))
        repeated.remove_prefix(1);
      leaves -= run.length - repeated.size();
    }
    Index index(Index::no_depth_limit);
    index.add(a);
    index.add(b.text, b.alignment);
    CAPTURE(a);
    CAPTURE(b.text);
    REQUIRE(index.leaves() == leaves);
  }
}

TEST_CASE("an edit costs steps for its own size, not for the text's") {
  std::mt19937 random(2);
  std::uint64_t in_short = 0;
  std::uint64_t in_long = 0;
  for (int round = 0; round < 5; ++round) {
    // It ends unlike what it replaces, or else the theorem itself would charge for all the text after it.
    const std::string inserted = random_string(random, "acgt", 20) + 'n';
    in_short += steps_for_an_edit(random_string(random, "acgt", 2'000), inserted);
    in_long += steps_for_an_edit(random_string(random, "acgt", 20'000), inserted);
  }
  CHECK(in_long < 2 * in_short);
  CHECK(in_long < 5 * 400);
}

TEST_CASE("suffix links keep long repeats linear") {
  std::mt19937 random(3);
  const std::string half = random_string(random, "ab", 4'000);
  for (const std::string& text : {half + half, std::string(8'000, 'a')}) {
    Grower grower(first_id, Index::no_depth_limit);
    grow(grower, text);
    CHECK(grower.tree().steps() < 8 * text.size());
  }
}

TEST_CASE("a third string can make positions away from its edit need leaves") {
  Grower grower(first_id, Index::no_depth_limit);
  const Version root = grow(grower, "abcdef#");
  const Version x = grow(grower, "xqabcdef#", {root}, {{2, 7, root.id, 0}});
  grow(grower, "yqabcdef#", {root}, {{2, 7, root.id, 0}});
  grow(grower, "xqabcZef#", {x}, {{0, 5, x.id, 0}, {6, 3, x.id, 6}});
  CHECK(grower.tree().leaves() == 7 + 2 + 2 + 1);
  grower.settle();
  CHECK(grower.tree().leaves() == 7 + 2 + 2 + std::string_view("qabcZ").size());
}

TEST_CASE("a pattern is found on the other alternative of a terminal arc") {
  Index index(Index::no_depth_limit);
  index.add("abcdef");
  const VersionId child = index.add("abcXef", {{0, 3, first_id, 0}, {4, 2, first_id, 4}});
  CHECK(index.leaves() == 7);
  CHECK(index.find("abcX") == std::vector<Position>{{child, 0}});
  CHECK(index.find("bcd") == std::vector<Position>{{first_id, 1}});
  CHECK(index.find("bcXf").empty());
}

TEST_CASE("a wrong alignment is refused and changes nothing") {
  Index index;
  index.add("abcdef");
  CHECK_THROWS_AS(index.add("abcXef", {{0, 4, first_id, 0}}), Error);
  CHECK_THROWS_AS(index.add("abcdef", {{0, 4, first_id, 0}, {3, 3, first_id, 3}}), Error);
  CHECK_THROWS_AS(index.add("abc", {{0, 3, VersionId{1}, 0}}), Error);
  CHECK_THROWS_AS(index.add("abc", {{1, UINT32_MAX, first_id, 1}}), Error);
  CHECK_THROWS_AS(index.find(""), Error);
  CHECK(index.add("xabc", {{1, 3, first_id, 0}}) == VersionId{1});
  CHECK(index.find("abc").size() == 2);
  CHECK(index.text(VersionId{1}) == "xabc");
}

}  // namespace stoa::test
