// With no depth limit, the tree is that of "Suffix Tree of Alignment".
#include <array>
#include <fstream>
#include <sstream>

#include <doctest/doctest.h>
#include <stoa/error.hpp>
#include <stoa/index.hpp>

#include "engine/tree/occurrences.hpp"
#include "tests/engine/naive_tree.hpp"
#include "tests/support/process.hpp"

namespace stoa::test {
namespace {

AlignmentTree empty_tree(Offset depth_limit = Index::no_depth_limit) {
  return {first_id, depth_limit, AlignmentTree::Bytes::copied};
}

/// Without settling. The runs are in normal form.
VersionId grow(AlignmentTree& tree, const std::string& text, const Alignment& alignment = {}) {
  std::vector<AlignmentTree::Common> runs;
  for (const Run& run : alignment)
    runs.push_back(
        {run, 0, run.end() < text.size() || run.parent_offset + run.length < tree.text(run.parent).size()});
  return tree.add(text, runs);
}

Drafts normalized(Drafts drafts) {
  std::vector<Parent> parents;
  for (Drafted& draft : drafts) {
    draft.alignment = normalize(draft.text, parents, draft.alignment);
    parents.push_back({VersionId{static_cast<std::uint32_t>(parents.size())}, draft.text});
  }
  return drafts;
}

std::vector<Position> positions_of(const std::string& pattern, std::span<const Drafted> drafts) {
  std::vector<Position> found;
  for (std::uint32_t id = 0; id < drafts.size(); ++id) {
    const std::string& text = drafts[id].text;
    for (std::size_t at = text.find(pattern); at != std::string::npos; at = text.find(pattern, at + 1))
      found.push_back({VersionId{id}, static_cast<Offset>(at)});
  }
  return found;
}

std::string picture(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(required_variable("STOA_SOURCE") + "/docs/pictures/" + name).rdbuf();
  return text.str();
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
  AlignmentTree tree = empty_tree();
  const auto middle = static_cast<Offset>(a.size() / 2);
  const auto after = static_cast<Offset>(middle + inserted.size());
  const Drafts drafts =
      normalized({{a, {}},
                  {a.substr(0, middle) + inserted + a.substr(middle + 3),
                   {{0, middle, first_id, 0},
                    {after, static_cast<Offset>(a.size()) - middle - 3, first_id, middle + 3}}}});
  grow(tree, a);
  const std::uint64_t before = tree.trie().steps();
  grow(tree, drafts.back().text, drafts.back().alignment);
  tree.settle();
  return tree.trie().steps() - before;
}

}  // namespace

TEST_CASE("the paper's example has its repeated suffixes and 24 leaves") {
  const std::string a = "aaabaaabbaaba#";
  const std::string b = "aaabaabaabbaba#";
  AlignmentTree tree = empty_tree();
  grow(tree, a);
  grow(tree, b, {{0, 6, first_id, 0}, {11, 4, first_id, 10}});
  const AlignmentTree::Common alpha = tree.runs_of(second_id).front();
  CHECK(a.substr(6 - alpha.repeated_in_parent, alpha.repeated_in_parent) == "baa");
  CHECK(a.substr(6 - alpha.owned, alpha.owned) == "aabaa");
  tree.settle();
  CHECK(tree.trie().leaves() == 24);

  Index generalized(Index::no_depth_limit);
  generalized.add(a);
  generalized.add(b);
  CHECK(generalized.leaves() == 29);
}

TEST_CASE("the pictures in the design are the tree's own") {
  Index index(Index::no_depth_limit);
  index.add("aaabaaabbaaba#");
  index.add("aaabaabaabbaba#", {{0, 6, first_id, 0}, {11, 4, first_id, 10}});
  CHECK(index.graphviz().find("\"aa(abba/baabb)aba#\"") != std::string::npos);
  CHECK(index.graphviz() == picture("two-strings.dot"));
  index.add("aaabaabaabcaba#", {{0, 10, second_id, 0}, {11, 4, second_id, 11}});
  CHECK(index.graphviz() == picture("three-strings.dot"));
}

TEST_CASE("a picture keeps any bytes as text") {
  Index index;
  index.add("\"\\\n\xff");
  CHECK(index.graphviz().find(R"([label="\\x22\\x5c\\x0a\\xff"])") != std::string::npos);
}

TEST_CASE("the tree has the shape that its definition gives, whenever it is settled") {
  const std::array<Offset, 4> limits = {Index::no_depth_limit, Index::no_depth_limit, 3, 8};
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const std::vector<std::string> letters = seed % 3 == 0
                                                 ? std::vector<std::string>{"a", "b"}
                                                 : std::vector<std::string>{"a", "c", "g", "t", "ac"};
    const Drafts drafts = normalized(random_drafts(random, letters, 2 + seed % 9));
    const Offset limit = limits[seed % limits.size()];
    AlignmentTree eager = empty_tree(limit);
    AlignmentTree lazy = empty_tree(limit);
    for (const Drafted& draft : drafts) {
      grow(lazy, draft.text, draft.alignment);
      grow(eager, draft.text, draft.alignment);
      eager.settle();
    }
    lazy.settle();
    const Shape wanted = shape_by_definition(drafts, limit);
    REQUIRE((shape_of(eager) == wanted));
    REQUIRE((shape_of(lazy) == wanted));
  }
}

TEST_CASE("an index finds every occurrence, between any two additions") {
  const std::array<Offset, 5> limits = {Index::no_depth_limit, 1, 2, 5, 16};
  const std::array<std::vector<std::string>, 2> alphabets = {
      {{"a", "b"}, {"a", "b", "c", "abc", "\xff", std::string(1, '\0')}}};
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts = random_drafts(random, alphabets[seed % 2], 20);
    Index index(limits[seed % limits.size()]);
    for (std::size_t added = 1; added <= drafts.size(); ++added) {
      const VersionId id = index.add(drafts[added - 1].text, drafts[added - 1].alignment);
      REQUIRE(index.text(id) == drafts[added - 1].text);
      for (int round = 0; round < 8; ++round) {
        const std::string source = drafts[random() % drafts.size()].text + 'a';
        const std::string pattern =
            source.substr(random() % source.size(), 1 + random() % (round < 4 ? 6 : 50));
        REQUIRE(index.find(pattern) == positions_of(pattern, std::span(drafts).first(added)));
      }
    }
  }
}

TEST_CASE("a search takes steps for its pattern and its occurrences, not for the text") {
  std::mt19937 random(4);
  const std::string text = random_string(random, "acgt", 20'000);
  AlignmentTree tree = empty_tree();
  grow(tree, text);
  for (const std::size_t size : {3, 6, 12, 200}) {
    const std::uint64_t before = tree.trie().steps();
    const std::size_t found = occurrences(tree, text.substr(7'000, size)).size();
    CHECK(tree.trie().steps() - before <= size + 2 * found);
  }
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
    AlignmentTree tree = empty_tree();
    grow(tree, text);
    CHECK(tree.trie().steps() < 8 * text.size());
  }
}

// Doubling overshoots α* by 1,023 bytes, and each suffix between starts with a long repeat. Without doubling,
// or without suffix links on the way back, the steps grow with the square.
TEST_CASE("a long repeated suffix is found in steps for its length") {
  std::mt19937 random(5);
  const std::string alpha = random_string(random, "acgt", 3'000);
  const std::string before = alpha.substr(0, 2'500) + '$' + alpha.substr(3'000 - 1'025) + '%' + alpha;
  const auto size = static_cast<Offset>(before.size());
  AlignmentTree tree = empty_tree();
  grow(tree, before + "x#");
  const std::uint64_t steps = tree.trie().steps();
  grow(tree, before + "y#", {{0, size, first_id, 0}, {size + 1, 1, first_id, size + 1}});
  CHECK(tree.runs_of(second_id).front().owned == 1'025);
  CHECK(tree.trie().steps() - steps < 20 * 1'025);
}

TEST_CASE("a third string can make positions away from its edit need leaves") {
  Index index(Index::no_depth_limit);
  const VersionId root = index.add("abcdef#");
  const VersionId x = index.add("xqabcdef#", {{2, 7, root, 0}});
  index.add("yqabcdef#", {{2, 7, root, 0}});
  index.add("xqabcZef#", {{0, 5, x, 0}, {6, 3, x, 6}});
  CHECK(index.leaves() == 7 + 2 + 2 + std::string_view("qabcZ").size());
  CHECK(index.find("qabcZ") == std::vector<Position>{{VersionId{3}, 1}});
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
