// Expressions over several lines and joined terms, alone and through the trees.
#include <re2/re2.h>

#include "tests/engine/match/contract.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {
namespace {

Pattern across_lines(std::string expression) {
  return {.snippets = {std::move(expression)}, .syntax = Pattern::Syntax::regex, .multi_line = true};
}

std::string in_whole_text(const Pattern& pattern, std::string_view text) {
  return shown(matches_in(text, *compile(pattern)));
}

/// Those that are not empty, by RE2 with no special options.
std::vector<Match> plain_matches(const RE2& program, const std::string& text) {
  std::vector<Match> matches;
  re2::StringPiece found;
  for (std::size_t from = 0;
       from < text.size() && program.Match(text, from, text.size(), RE2::UNANCHORED, &found, 1);) {
    const Match match{static_cast<Offset>(found.data() - text.data()), static_cast<Offset>(found.size())};
    if (match.length > 0) matches.push_back(match);
    from = match.offset + std::max<Offset>(match.length, 1);
  }
  return matches;
}

void require_same_through_trees(const Drafts& drafts, const SegmentSet& segments, const Matcher& matcher) {
  const Report want = expected(drafts, matcher);
  REQUIRE(searched(segments, matcher) == want);
  REQUIRE(searched(segments, matcher, true) == want);
  REQUIRE(census_report(segments, matcher, 2, false) == want);
  REQUIRE(census_report(segments, matcher, 1, true) == want);
}

/// Notes the longest text that another matcher is shown. For one thread.
struct WatchedMatcher final : Matcher {
  explicit WatchedMatcher(const Pattern& pattern) : inner(compile(pattern)) {}

  Prefilter prefilter() const override { return inner->prefilter(); }
  Reach reach() const override { return inner->reach(); }
  Extent extent(std::string_view lines, Offset begin, Offset end) const override {
    return inner->extent(lines, begin, end);
  }
  void find(std::string_view lines, MatchList& matches) const override {
    longest = std::max(longest, lines.size());
    inner->find(lines, matches);
  }

  std::unique_ptr<Matcher> inner;
  mutable std::size_t longest = 0;
};

}  // namespace

TEST_CASE("random expressions over several lines agree with RE2 on whole texts, through the trees") {
  const std::vector<std::string> syntax{
      "a",           "ab",           "b",         "foo", "foo", "\\n",   "\\n",  "\\s",      "\\s*",
      "\\s+",        "\\(",          ";",         ".",   ".*",  "[^;]*", "[^a]", "(?s:.*?)", "(?s:.*)",
      "(?s:.{0,3})", "(.*\\n){1,2}", "(.*\\n)*?", "^",   "$",   "\\b",   "|",    "?",        "+",
      "(?i)",        "(a\\n|b)",     "\\Q(\\E",   "\\A", "\\z", "(?s)",  "(?U)"};
  const std::vector<std::string> pieces = {"a",    "ab", "Ab",  "b",   " ",         "\n",       "\n",
                                           "\n\n", "(",  ";\n", "foo", "foo bar\n", "a\na\na\n"};
  std::map<Reach::Kind, int> kinds;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    std::mt19937 random(seed);
    const Drafts drafts = random_drafts(random, pieces, 20);
    const SegmentSet segments =
        build_segments(drafts, {{seed % 2 == 0 ? 3U : 16U, seed % 3 == 0 ? 0U : 1'000'000U}, seed % 7});
    for (int round = 0; round < 25; ++round) {
      Pattern pattern = across_lines(random_text(random, syntax, 2, 5));
      INFO(seed, ": ", pattern.snippets[0]);
      const RE2 program("(?m)" + pattern.snippets[0], RE2::Quiet);
      if (!program.ok() || !RE2(pattern.snippets[0], RE2::Quiet).ok()) continue;
      std::vector<Match> matches = matches_in(drafts.back().text, *compile(pattern));
      std::erase_if(matches, [](const Match& match) { return match.length == 0; });
      REQUIRE(shown(matches) == shown(plain_matches(program, drafts.back().text)));
      pattern.whole_words = round % 8 == 0;
      const std::unique_ptr<Matcher> matcher = compile(pattern);
      require_same_through_trees(drafts, segments, *matcher);
      ++kinds[matcher->reach().kind];
    }
  }
  REQUIRE(kinds.size() == 4);
  for (const auto& [kind, count] : kinds) CHECK(count > 40);
}

TEST_CASE("a match may end far from its candidate, where an edit changes it") {
  std::string far;
  for (int line = 0; line < 3000; ++line) far += "line " + std::to_string(line) + '\n';
  Drafts drafts = {{"begin(\n" + far + "end)\n", {}}};
  const auto size = static_cast<Offset>(drafts[0].text.size());
  for (const Offset at : {20U, 400U, 5000U, size - 20}) {
    drafts.push_back({drafts[0].text, {{0, at, first_id, 0}, {at + 4, size - at, first_id, at}}});
    drafts.back().text.insert(at, "end)");
  }
  drafts.push_back({drafts[0].text.substr(0, size - 5), {{0, size - 5, first_id, 0}}});
  const SegmentSet segments = build_segments(drafts, {});
  for (const char* expression :
       {R"((?s)begin\(.*?end)", R"((?s)begin\(.*end)", R"(begin\([^)]*\))", R"((?s)n.*?end\))"}) {
    const std::unique_ptr<Matcher> matcher = compile(across_lines(expression));
    CHECK(expected(drafts, *matcher).size() == 5);
    require_same_through_trees(drafts, segments, *matcher);
  }
}

TEST_CASE("a match that runs over the next candidate does not have the whole text read") {
  const auto filler = [](int lines) {
    std::string text;
    for (int line = 0; line < lines; ++line) text += "line " + std::to_string(line) + '\n';
    return text;
  };
  for (const int candidates : {2, 5, 30}) {
    Drafts drafts = {{filler(9000), {}}};
    for (int number = 0; number < candidates; ++number) drafts[0].text += "begin(\n" + filler(40);
    drafts[0].text += "end\n";
    const auto size = static_cast<Offset>(drafts[0].text.size());
    for (const Offset at : {20U, size - 500}) {
      drafts.push_back({drafts[0].text, {{0, at, first_id, 0}, {at + 3, size - at, first_id, at}}});
      drafts.back().text.insert(at, "end");
    }
    const SegmentSet segments = build_segments(drafts, {});
    const WatchedMatcher matcher(across_lines(R"((?s)begin\(.*?end)"));
    require_same_through_trees(drafts, segments, *matcher.inner);
    CHECK(census_report(segments, matcher, 1, false) == expected(drafts, *matcher.inner));
    CHECK((matcher.longest < 4000) == (candidates < 30));
  }
}

TEST_CASE("over several lines, a line break matches LF or CRLF") {
  CHECK(in_whole_text(across_lines(R"(a$\nb)"), "a\nb a\r\nb") == "0+3 4+4");
  CHECK(in_whole_text(across_lines(R"(\nb)"), "a\r\nb") == "1+3");
  CHECK(in_whole_text(across_lines(R"(a\r\nb\nc)"), "a\r\nb\r\nc a\nb\nc") == "0+7");
  CHECK(in_whole_text(across_lines(R"(^\s*$)"), "a\n\nb\n") == "2+0");
  CHECK(in_whole_text(across_lines(R"(^a\n)"),
                      "\xEF\xBB\xBF"
                      "a\n") == "3+2");
  Pattern exact = across_lines(R"(a\nb)");
  exact.exact = true;
  CHECK(in_whole_text(exact, "a\nb a\r\nb") == "0+3");
}

TEST_CASE("joined terms ask about one line") {
  const auto terms = [](std::vector<std::string> snippets, std::vector<Pattern::Term> links) {
    return Pattern{.snippets = std::move(snippets), .terms = std::move(links)};
  };
  const std::string text = "a b\na\nb c\nc a\n";
  CHECK(in_whole_text(terms({"a", "b"}, {{1}, {1, true}}), text) == "0+1 2+1");
  CHECK(in_whole_text(terms({"b", "c", "a"}, {{2, false, true}, {1, true}}), text) == "4+1");
  CHECK(in_whole_text(terms({"a", "b", "c"}, {{1}, {1, true}, {1}}), text) == "0+1 2+1 8+1 10+1");
  CHECK(refusal(terms({"a", "b"}, {{1}, {1, false, true}})).starts_with("bad_pattern"));
  CHECK(refusal(terms({"a\nb", "c"}, {{1}, {1, true}})).starts_with("bad_pattern"));
  CHECK(refusal(terms({"a", "b"}, {{1}, {2, true}})).starts_with("usage"));
  CHECK(alternatives_of(terms({"a", "b", "c", "d"}, {{2}, {1}, {1, true}})).size() == 3);

  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    std::mt19937 random(seed);
    const Drafts drafts =
        random_drafts(random, {"first", "second", "sec ond", " ", "\n", "\r\n", "third"}, 20);
    Pattern pattern = terms({"first", "second", "third"}, {{1}, {1, true, seed % 3 == 0}, {1, seed % 5 < 3}});
    pattern.syntax = static_cast<Pattern::Syntax>(seed % 4);
    pattern.errors = pattern.syntax == Pattern::Syntax::fuzzy ? 1 : 0;
    require_same_through_trees(drafts, build_segments(drafts, {}), *compile(pattern));
  }
}

}  // namespace stoa::test
