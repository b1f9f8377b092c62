// Counting without lines, and reading the lines of a few versions afterwards, against brute force.
#include <doctest/doctest.h>
#include <stoa/matcher.hpp>
#include <stoa/survey.hpp>

#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

/// The matches of a label, and how many are left if a search goes on after the end of each.
using Counts = std::map<Label, std::pair<std::uint32_t, std::uint32_t>>;

Counts counted_naively(const Drafts& drafts, const std::string& snippet) {
  Counts counts;
  for (Label label = 0; label < drafts.size(); ++label) {
    const std::string& text = drafts[label].text;
    for (std::size_t at = text.find(snippet); at != std::string::npos; at = text.find(snippet, at + 1))
      ++counts[label].first;
    for (std::size_t at = text.find(snippet); at != std::string::npos;
         at = text.find(snippet, at + snippet.size()))
      ++counts[label].second;
  }
  return counts;
}

Counts counts_in(const Survey& survey) {
  Counts counts;
  for (const Survey::Entry& entry : survey.entries()) counts[entry.label] = {entry.matches, entry.apart};
  return counts;
}

/// Checks the counts of the wanted versions, and the lines of a random part of them. Returns how many match.
std::size_t check_survey(const Drafts& drafts, const SegmentSet& segments, const std::string& snippet,
                         std::mt19937& random) {
  CAPTURE(snippet);
  const std::unique_ptr<Matcher> matcher = compile({.snippets = {snippet}});
  Candidates candidates = Searcher(segments).look_up(matcher->prefilter());
  if (!Survey::serves(segments, *matcher, candidates)) return 0;
  // With more candidates it starts threads.
  candidates.count += random() % 2 * 1000;
  const Label left_out_every = random() % 2 == 0 ? 1000 : 3;
  const auto is_left_out = [&](Label label) { return (label + 1) % left_out_every == 0; };
  const Survey survey(segments, *matcher, candidates, {.threads = 2, .wants = [&](VersionId id) {
                                                         return !is_left_out(segments.label_of(id));
                                                       }});
  Counts want = counted_naively(drafts, snippet);
  std::erase_if(want, [&](const auto& count) { return is_left_out(count.first); });
  REQUIRE((counts_in(survey) == want));

  const Report all_lines = expected(drafts, *matcher);
  std::vector<VersionId> some;
  Report lines;
  for (const Survey::Entry& entry : survey.entries()) {
    REQUIRE(want.at(segments.label_of(entry.origin)) == want.at(entry.label));
    if (random() % 3 == 0) continue;
    some.push_back(entry.version);
    lines[entry.label] = all_lines.at(entry.label);
  }
  REQUIRE((report_of(segments, survey.census_of(some, {.threads = 2})) == lines));
  return want.size();
}

TEST_CASE("a survey counts as brute force does, and gives the lines of any of its versions") {
  std::size_t matching = 0;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts = random_drafts(random, {"a", "b", "ab", "aba", "c", "\n", "abc\n", "bb "}, 30);
    const SegmentSet segments = build_segments(drafts, random_way(random));
    for (int round = 0; round < 12; ++round)
      matching +=
          check_survey(drafts, segments, random_part(random, drafts, round % 3 == 0 ? 24 : 6), random);
  }
  CHECK(matching > 5000);
}

TEST_CASE("versions of very many runs, which move and repeat text, are searched and read as they are") {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts =
        edited_all_over(random, /*versions=*/seed % 2 == 0 ? 25 : 150, /*runs=*/seed % 2 == 0 ? 120 : 3);
    const SegmentSet segments =
        build_segments(drafts, {.options = {.grown_leaves = 0}, .flush_every = seed % 3 * 10});
    std::size_t matching = 0;
    for (int round = 0; round < 10; ++round)
      matching += check_survey(drafts, segments, random_part(random, drafts, 20), random);
    CHECK(matching > 0);
    for (const Segment& segment : segments.all()) {
      // A new searcher has no text to start from, so each is gathered from all its ancestors.
      for (VersionId id = segment.begin(); id < segment.end(); id = successor(id))
        REQUIRE(Searcher(segments).text(id)->bytes() == drafts[segments.label_of(id)].text);
    }
  }
}

TEST_CASE("a scan for some versions finds their matches, and reads no version that they take nothing from") {
  struct Counting : Matcher {
    Prefilter prefilter() const override { return {}; }
    Reach reach() const override { return {}; }
    void find(std::string_view lines, MatchList& matches) const override {
      foreign_lines += lines.find("foreign") != std::string_view::npos ? 1 : 0;
      inner->find(lines, matches);
    }
    std::unique_ptr<Matcher> inner = compile({.snippets = {"ab"}});
    mutable int foreign_lines = 0;
  };
  for (std::uint32_t seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    Drafts drafts = random_drafts(random, {"a", "b", "c", "\n"}, 30);
    drafts.push_back({"a foreign ab\n", {}});
    const SegmentSet segments = build_segments(drafts, random_way(random));
    const Counting matcher;
    Report want = expected(drafts, *matcher.inner);
    std::erase_if(want, [](const auto& version) { return version.first % 4 != 3; });
    const Census census(segments, matcher, Searcher(segments).look_up({}),
                        {.wants = [&](VersionId id) { return segments.label_of(id) % 4 == 3; }});
    REQUIRE((report_of(segments, census) == want));
    CHECK(matcher.foreign_lines == 0);
  }
}

TEST_CASE("an edit beside a match leaves a version its origin, and one within the match does not") {
  const Drafts drafts = {{"int needle = 1000000000000 + 1;\n", {}},
                         {"int needle = 1000000000000 + 2;\n", {{0, 29, first_id, 0}}},
                         {"int needle;\n", {{0, 10, second_id, 0}}}};
  const SegmentSet segments = build_segments(drafts, {.options = {.grown_leaves = 0}});
  const std::unique_ptr<Matcher> matcher = compile({.snippets = {"needle"}});
  const Survey survey(segments, *matcher, Searcher(segments).look_up(matcher->prefilter()), {});
  REQUIRE(survey.entries().size() == 3);
  CHECK(survey.entries()[1].origin == first_id);
  CHECK(survey.entries()[2].origin == survey.entries()[2].version);
}

TEST_CASE("a survey serves only a snippet of which every occurrence is a match") {
  const SegmentSet segments = build_segments({{"one needle\ntwo\n", {}}}, {});
  const auto serves = [&](const Pattern& pattern) {
    const std::unique_ptr<Matcher> matcher = compile(pattern);
    return Survey::serves(segments, *matcher, Searcher(segments).look_up(matcher->prefilter()));
  };
  CHECK(serves({.snippets = {"needle"}}));
  CHECK_FALSE(serves({.snippets = {"needle", "two"}}));
  CHECK_FALSE(serves({.snippets = {"needle\ntwo"}}));
  CHECK_FALSE(serves({.snippets = {"needle"}, .ignore_case = true}));
  CHECK_FALSE(serves({.snippets = {"needle"}, .whole_words = true}));
  CHECK_FALSE(serves({.snippets = {"needle"}, .syntax = Pattern::Syntax::ignore_space}));
}

}  // namespace
}  // namespace stoa::test
