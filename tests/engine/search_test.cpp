// The one search routine against brute force, on segments from both ways in.
#include <array>

#include <doctest/doctest.h>
#include <stoa/builder.hpp>
#include <stoa/census.hpp>
#include <stoa/error.hpp>
#include <stoa/matcher.hpp>
#include <stoa/tracer.hpp>

#include "engine/segment/segment_reader.hpp"
#include "engine/tunables.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

using Syntax = Pattern::Syntax;

std::vector<std::string> all_strings(std::size_t longest) {
  std::vector<std::string> strings = {""};
  for (std::size_t next = 0; strings[next].size() < longest; ++next) {
    for (const char letter : {'a', 'b'}) strings.push_back(strings[next] + letter);
  }
  return strings;
}

/// Every replacement of a stretch by up to two letters.
Drafts all_edits_of(const std::string& text) {
  Drafts edits;
  const auto size = static_cast<Offset>(text.size());
  for (Offset begin = 0; begin <= size; ++begin) {
    for (Offset end = begin; end <= size; ++end) {
      for (const std::string& inserted : all_strings(2)) {
        const auto after = static_cast<Offset>(begin + inserted.size());
        edits.push_back({text.substr(0, begin) + inserted + text.substr(end),
                         {{0, begin, {}, 0}, {after, size - end, {}, end}}});
      }
    }
  }
  return edits;
}

/// Labels and offsets, by std::string::find alone.
std::vector<std::pair<Label, Offset>> naive(const Drafts& drafts, const std::string& pattern) {
  std::vector<std::pair<Label, Offset>> found;
  for (Label label = 0; label < drafts.size(); ++label) {
    const std::string& text = drafts[label].text;
    for (std::size_t at = text.find(pattern); at != std::string::npos; at = text.find(pattern, at + 1))
      found.emplace_back(label, at);
  }
  return found;
}

std::vector<std::pair<Label, Offset>> found_in(Searcher& searcher, const Matcher& matcher) {
  struct Collector : HitSink {
    bool take(VersionId version, std::vector<Hit>&& hits) override {
      for (const Hit& hit : hits) found.emplace_back(segments->label_of(version), hit.offset);
      return true;
    }
    const SegmentSet* segments = nullptr;
    std::vector<std::pair<Label, Offset>> found;
  } collector;
  collector.segments = &searcher.segments();
  searcher.search(matcher, collector);
  return collector.found;
}

std::unique_ptr<Matcher> exactly(const std::string& bytes) {
  return compile({.snippets = {bytes}, .exact = true});
}

/// What a quota promises for each label and line: the first offsets, and how many matches there are.
using LineReport = std::map<std::pair<Label, std::uint32_t>, std::pair<std::vector<Offset>, std::uint64_t>>;

LineReport by_line(const SegmentSet& segments, const Matcher& matcher, Quota asked, Quota compared) {
  struct Collector : HitSink {
    Quota quota() const override { return asked; }
    bool take(VersionId version, std::vector<Hit>&& hits) override {
      for (const Hit& hit : hits) {
        auto& [offsets, count] = report[{segments->label_of(version), compared.any_will_do ? 0 : hit.line}];
        if (offsets.size() < compared.per_line && !compared.any_will_do) offsets.push_back(hit.offset);
        if (compared.counts_rest) count += hit.details->count;
      }
      return true;
    }
    const SegmentSet* segments = nullptr;
    Quota asked;
    Quota compared;
    LineReport report;
  } collector;
  collector.segments = &segments;
  collector.asked = asked;
  collector.compared = compared;
  Searcher(segments).search(matcher, collector);
  return collector.report;
}

}  // namespace

TEST_CASE("every small alignment over two letters gives every occurrence") {
  const std::vector<std::string> patterns = all_strings(5);
  std::vector<std::unique_ptr<Matcher>> matchers(1);
  for (std::size_t next = 1; next < patterns.size(); ++next) matchers.push_back(exactly(patterns[next]));
  const auto check = [&](const Drafts& drafts, const Way& way) {
    const SegmentSet segments = build_segments(drafts, way);
    Searcher searcher(segments);
    for (std::size_t next = 1; next < patterns.size(); ++next) {
      if (found_in(searcher, *matchers[next]) == naive(drafts, patterns[next])) continue;
      FAIL(patterns[next], " in ", drafts.front().text, " and ", drafts.back().text, " at limit ",
           way.options.depth_limit);
    }
  };
  std::size_t cases = 0;
  for (const std::string& text : all_strings(4)) {
    Drafts family = {{text, {}}};
    for (const Drafted& edit : all_edits_of(text)) {
      check({{text, {}}, edit}, {.options = {3}, .flush_every = 1 + cases % 2, .updates = true});
      family.push_back(edit);
      ++cases;
    }
    for (const Offset limit : {1U, 2U, 3U, 4U}) {
      check(family, {{limit}});
      check(family, {{limit, 0}});
      check(family, {{.depth_limit = limit, .grown_leaves = 0, .trimming = Trimming::all}});
    }
  }
  CHECK(cases == 2457);
}

TEST_CASE("random version graphs give every occurrence, whichever way they came in") {
  std::vector<std::string> all_bytes;
  for (int byte = 0; byte < 256; ++byte) all_bytes.emplace_back(1, static_cast<char>(byte));
  const std::array<std::vector<std::string>, 3> alphabets = {
      {{"a", "b"},
       all_bytes,
       {"a", "ab", "\n", "if (a) {\n", "    return a_value + another_value;\n", std::string(1, '\0')}}};
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts = random_drafts(random, alphabets[seed % alphabets.size()], 25);
    const Way way = random_way(random);
    SegmentSet segments = build_segments(drafts, way);
    if (seed % 4 == 0) {
      const SegmentSet parts = segments;
      const std::size_t first = random() % parts.all().size();
      segments.truncate(first);
      merge_segments(parts, first, {way.options.depth_limit, seed % 8 == 0 ? 0U : 1'000'000U},
                     into(segments));
      REQUIRE(segments.all().size() == first + 1);
    }
    Searcher searcher(segments);
    for (int round = 0; round < 40; ++round) {
      const std::string pattern = random_part(random, drafts, round % 2 == 0 ? 8 : 60);
      REQUIRE(found_in(searcher, *exactly(pattern)) == naive(drafts, pattern));
    }
    // Newest first, so that parents are read by way of their children.
    for (auto segment = segments.all().rbegin(); segment != segments.all().rend(); ++segment) {
      for (std::uint32_t after = raw(segment->end()); after > raw(segment->begin()); --after) {
        const VersionId id{after - 1};
        REQUIRE(searcher.text(id)->bytes() == drafts[segments.label_of(id)].text);
        REQUIRE(searcher.reaches(id));
      }
    }
  }
}

TEST_CASE("every kind of matching agrees with whole texts, across edits and the depth limit") {
  const std::vector<std::string> pieces = {"ab",   "Ab", "b", " ", "  ",  "\n",     "\n",
                                           "\r\n", "é",  "É", "(", ";\n", "foo bar"};
  const std::vector<std::string> expressions = {"ab+",    "^b",        "b$",      "^$", "[ab]{3}",
                                                "foo.*;", "(ab|é) +b", "\\w+\\(", "."};
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts = random_drafts(random, pieces, 20);
    const SegmentSet segments = build_segments(drafts, random_way(random));
    for (int round = 0; round < 16; ++round) {
      Pattern pattern{.snippets = {random_part(random, drafts, 30)},
                      .syntax = static_cast<Syntax>(round % 4),
                      .ignore_case = random() % 3 == 0,
                      .whole_words = random() % 5 == 0};
      if (random() % 4 == 0) pattern.snippets.push_back(random_part(random, drafts, 12) + "foo bar");
      if (pattern.syntax == Syntax::regex) pattern.snippets = {expressions[random() % expressions.size()]};
      if (pattern.syntax == Syntax::ignore_space) pattern.snippets.front() += 'b';
      if (pattern.syntax == Syntax::fuzzy) pattern.snippets.front() += "ab b(b";
      if (pattern.syntax == Syntax::fuzzy) pattern.errors = 1 + random() % 2;
      CAPTURE(round);
      const std::unique_ptr<Matcher> matcher = compile(pattern);
      const Report want = expected(drafts, *matcher);
      REQUIRE(searched(segments, *matcher) == want);
      REQUIRE(searched(segments, *matcher, true) == want);
      REQUIRE(census_report(segments, *matcher, 1 + seed % 3, seed % 4 == 0) == want);
      for (const Quota quota : {Quota::one_match(), Quota{1}, Quota{2}, Quota{1, true}})
        REQUIRE((by_line(segments, *matcher, quota, quota) == by_line(segments, *matcher, {}, quota)));
    }
  }
}

TEST_CASE("a trace gives each longest common stretch at its first place in the first version that has it") {
  const std::vector<std::string> pieces = {"a", "a", "b", "ab", "\n", "\r\n", "aaaaaaaa", "c"};
  const auto plain = [](std::string text) {
    for (std::size_t at = text.find("\r\n"); at != std::string::npos; at = text.find("\r\n", at + 1))
      text.erase(at, 1);
    return text;
  };
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Drafts drafts = random_drafts(random, pieces, 15);
    const SegmentSet segments = build_segments(drafts, random_way(random));
    std::string text = random_part(random, drafts, 80) + random_part(random, drafts, 40);
    text = plain(plain(text + text.substr(text.size() / 2) + random_part(random, drafts, 200)));
    const auto shortest = static_cast<Offset>(2 + random() % 30);
    std::vector<std::size_t> want;
    for (std::size_t begin = 0, end = 0; begin < text.size(); ++begin) {
      const std::size_t reached = std::max(begin, end);
      const auto holder = [&](std::size_t to) {
        return std::ranges::find_if(drafts, [&](const Drafted& draft) {
          return plain(draft.text).find(text.substr(begin, to - begin)) != std::string::npos;
        });
      };
      for (end = reached; end < text.size() && holder(end + 1) != drafts.end();) ++end;
      if (end == reached || end - begin < shortest) continue;
      want.insert(want.end(), {begin, end, static_cast<std::size_t>(holder(end) - drafts.begin()),
                               plain(holder(end)->text).find(text.substr(begin, end - begin))});
    }

    Searcher searcher(segments);
    Tracer traced(searcher, text, shortest, std::less<>());
    traced.search([&](VersionId version) { return segments.label_of(version); });
    std::vector<std::size_t> got;
    for (const CommonStretch& stretch : traced.stretches()) {
      const std::string& holder = drafts[stretch.holder].text;
      got.insert(got.end(), {stretch.begin, stretch.end, stretch.holder,
                             plain(holder.substr(0, stretch.offset_in(holder))).size()});
    }
    REQUIRE(got == want);
  }
}

TEST_CASE("versions share their findings until an edit touches a match") {
  const std::string filling = std::string(100, '.') + '\n';
  Drafts drafts = {{filling + "one needle\n" + filling, {}}};
  drafts.push_back({"new line\n" + drafts[0].text, {{9, 213, VersionId{0}, 0}}});
  drafts.push_back({"new line\n" + filling + "two needle\n" + filling,
                    {{0, 110, VersionId{1}, 0}, {113, 109, VersionId{1}, 113}}});
  const SegmentSet segments = build_segments(drafts, {});
  const std::unique_ptr<Matcher> matcher = exactly("needle");
  const Census census(segments, *matcher, Searcher(segments).look_up(matcher->prefilter()), {});
  REQUIRE(census.entries().size() == 3);
  CHECK(census.entries()[1].findings == census.entries()[0].findings);
  CHECK(census.entries()[2].findings != census.entries()[0].findings);
  CHECK(census.hits_of(census.entries()[1]).at(0).line == 2);
}

TEST_CASE("a long chain of versions is cut by checkpoints") {
  std::mt19937 random(5);
  Drafts drafts = {{random_string(random, "abc\n", 400), {}}};
  for (Offset parent = 0; parent < 1200; ++parent) {
    std::string text = drafts.back().text;
    text[200] = text[200] == 'x' ? 'y' : 'x';
    drafts.push_back({text, {{0, 200, VersionId{parent}, 0}, {201, 199, VersionId{parent}, 201}}});
  }
  for (const std::size_t grown_leaves : {0, 1'000'000}) {
    const SegmentSet segments = build_segments(drafts, {{.grown_leaves = grown_leaves}});
    CHECK(segments.all().front().reader().record(VersionId{1200}).chain() ==
          1200 % tunables::checkpoint_chain);
    const std::unique_ptr<Matcher> matcher = exactly(drafts.back().text.substr(100, 200));
    CHECK(searched(segments, *matcher) == expected(drafts, *matcher));
  }
}

TEST_CASE("a builder refuses wrong input, and goes on as before") {
  SegmentSet segments;
  CHECK_THROWS_AS(Batch(segments, {.depth_limit = 0}, into(segments)), Error);
  CHECK_THROWS_AS(Batch(segments, {.depth_limit = 257}, into(segments)), Error);
  Batch batch(segments, {}, into(segments));
  Builder builder(batch);
  const Version first = builder.add({.text = Text::of("abcdef")});
  const Version stranger{VersionId{7}, first.text};
  CHECK_THROWS_AS(builder.add({Text::of("abcXef"), {first}, Alignment{{0, 4, first.id, 0}}}), Error);
  CHECK_THROWS_AS(builder.add({Text::of("abcXef"), {}, Alignment{{0, 3, first.id, 0}}}), Error);
  CHECK_THROWS_AS(builder.add({Text::of("abcdef"), {stranger}}), Error);
  const Version second = builder.add({Text::of("xabcdef"), {first}});
  builder.flush();
  CHECK(segments.figures().versions == 2);
  CHECK(Searcher(segments).text(second.id)->bytes() == "xabcdef");
}

TEST_CASE("the bulk loader links text that repeats an unrelated version") {
  std::mt19937 random(6);
  const std::string copied = random_string(random, "abcdefghijklmnopqrstuvwxyz \n", 5000);
  const Drafts drafts = {{"one\n" + copied + "end", {}}, {"the other\n\n" + copied + "and more", {}}};
  const SegmentSet segments = build_segments(drafts, {{.grown_leaves = 0}});
  CHECK(segments.all().front().figures().leaves < copied.size() + 100);
  const std::unique_ptr<Matcher> matcher = exactly(copied.substr(4000, 50));
  CHECK(searched(segments, *matcher) == expected(drafts, *matcher));
}

}  // namespace stoa::test
