#include <utf8proc.h>

#include <re2/re2.h>

#include "base/utf8.hpp"
#include "tests/engine/match/contract.hpp"

namespace stoa::test {
namespace {

using Strings = std::vector<std::string>;

Pattern regex(Strings expressions) {
  return {.snippets = std::move(expressions), .syntax = Pattern::Syntax::regex};
}

Pattern whole_words(Strings expressions) {
  Pattern pattern = regex(std::move(expressions));
  pattern.whole_words = true;
  return pattern;
}

/// RE2 with no special options, on one line without its end.
std::vector<Match> matches_in_line(const RE2& program, const std::string& line) {
  std::vector<Match> matches;
  re2::StringPiece found;
  for (std::size_t from = 0;
       from <= line.size() && program.Match(line, from, line.size(), RE2::UNANCHORED, &found, 1);) {
    const Match match{static_cast<Offset>(found.data() - line.data()), static_cast<Offset>(found.size())};
    if (is_between_characters(line, match.offset)) matches.push_back(match);
    from = match.offset + std::max<Offset>(match.length, 1);
  }
  if (std::ranges::any_of(matches, &Match::length)) {
    std::erase_if(matches, [](const Match& match) { return match.length == 0; });
  } else if (!matches.empty()) {
    matches.resize(1);
  }
  return matches;
}

/// A text of a few lines, and the matches in it.
std::pair<std::string, std::vector<Match>> random_case(std::mt19937& random, const RE2& program) {
  const Strings pieces{"a", "a", "a", "k", "k", "K", "\u212A", "é", "É", " ", "-", "]", "{", "1", "\xE9"};
  std::string text;
  std::vector<Match> matches;
  for (int left = 5; left >= 0; --left) {
    const std::string line = random_text(random, pieces, left == 0 ? 1 : 0, 9);
    for (const Match& match : matches_in_line(program, line)) {
      matches.push_back({static_cast<Offset>(text.size()) + match.offset, match.length});
    }
    text += line + random_text(random, {"\n", "\r\n"}, left == 0 ? 0 : 1, 1);
  }
  return {text, matches};
}

/// The prefilter with steps as [ab], and parts as (x&y) and (x|y).
std::string outline_of(const Prefilter& prefilter) {
  std::string text;
  for (const Step& step : prefilter.steps) {
    std::string spellings;
    for (const std::string& spelling : step.spellings) spellings += spelling;
    text += step.spellings.size() == 1 ? spellings : '[' + spellings + ']';
  }
  for (const Prefilter& part : prefilter.parts) {
    text += text.empty() ? '(' : prefilter.kind == Prefilter::Kind::all_of ? '&' : '|';
    text += outline_of(part);
  }
  return prefilter.parts.empty() ? text : text + ')';
}

TEST_SUITE("regex") {
  TEST_CASE("random expressions agree with RE2 run line by line, and hold their prefilters") {
    const Strings syntax{"a",     "a",    "a",       "k",        "k",       "K",           "é",     " ",
                         "-",     "]",    "{",       "1",        ".",       "*",           "+",     "?",
                         "|",     "^",    "$",       "(",        ")",       "(",           ")",     "[",
                         "[^",    "(?:",  "(?i)",    "(?-i)",    "(?i:",    "(?s)",        "(?-m)", "{2}",
                         "{1,2}", "{0,}", "{01}",    "{,1}",     "(a|k)",   "(ak+)",       "[ak]",  "[]a]",
                         "[a-]",  "[^a]", "[j-l]",   "\\b",      "\\B",     "\\A",         "\\z",   "\\s",
                         "\\W",   "\\d",  "\\pL",    "\\Q",      "\\E",     "\\x61",       "\\141", "\\-",
                         "\\]",   "\\{",  "\\P{Lu}", "(?P<n>a)", "\\x{E9}", "[[:^alpha:]]"};
    std::mt19937 random(1);
    int rounds_with_prefilters = 0;
    for (int round = 0; round < 6000; ++round) {
      Pattern pattern = regex({random_text(random, syntax, 1, 6)});
      pattern.ignore_case = round % 4 == 0;
      INFO(pattern.snippets[0]);
      RE2::Options options(RE2::Quiet);
      options.set_case_sensitive(!pattern.ignore_case);
      const RE2 program(pattern.snippets[0], options);
      if (!program.ok()) {
        REQUIRE(refusal(pattern).starts_with("bad_pattern: bad regular expression: " + program.error()));
        continue;
      }
      const auto matcher = compile(pattern);
      const auto [text, expected] = random_case(random, program);
      REQUIRE(shown(checked_matches(*matcher, text)) == shown(expected));
      rounds_with_prefilters +=
          !expected.empty() && matcher->prefilter().kind != Prefilter::Kind::anything ? 1 : 0;
    }
    CHECK(rounds_with_prefilters > 300);
  }

  TEST_CASE("a whole word is found just where the literal is") {
    std::mt19937 random(2);
    for (const std::string word : {"a", "-", "é", "-a", "a-", "aé"}) {
      const auto matcher = compile(whole_words({word}));
      for (int round = 0; round < 100; ++round) {
        const std::string text = random_text(random, {"a", "-", "é", "«", "\xE9", "\n", "\r\n"}, 0, 20);
        REQUIRE(shown(checked_matches(*matcher, text)) ==
                search({.snippets = {word}, .whole_words = true}, text));
      }
    }
    CHECK(search(whole_words({"foo", "foobar"}), "foobar foo") == "0+6 7+3");
    CHECK(search(whole_words({"x*"}), "a  xx\n\n") == "3+2");
  }

  TEST_CASE("prefilters keep the text that is required") {
    const auto prefilter = [](const std::string& expression) {
      return outline_of(compile(regex({expression}))->prefilter());
    };
    CHECK(prefilter(R"(reparse\([yz]\))") == "reparse([yz])");
    CHECK(prefilter(R"(ab+c\d*ef)") == "(bc&ab&ef)");
    CHECK(prefilter("^(get|set)_x{3}$") == "((get|set)&_xxx)");
    CHECK(prefilter("(?i)ok") == "[Oo][Kk\u212A]");
    CHECK(prefilter("colou?r") == "(colo&r)");
    CHECK(compile(regex({"[0-9a-f]{40}"}))->prefilter().kind == Prefilter::Kind::anything);
    CHECK(compile(regex({"a", "b*"}))->prefilter().kind == Prefilter::Kind::anything);
  }

  TEST_CASE("line ends") {
    CHECK(search(regex({"b.*$"}), "ab\r\nbc\nb") == "1+1 4+2 7+1");
    CHECK(search(regex({R"(\s+$)"}), "a\r\nb \r\n") == "4+1");
    CHECK(search(regex({R"(\r$)", "c$"}), "a\r\nb\nc\n") == "1+1 5+1");
    CHECK(search(regex({"^$"}), "\na\n\r\n") == "0+0 3+0");
    CHECK(search(regex({R"(a\Cb)"}), "a\nb a\xE9\x62") == "4+3");
    CHECK(
        refusal(regex({R"(a\nb)"})).starts_with("bad_pattern: a regular expression matches within one line"));
    CHECK(search(regex({R"(a\n?)"}), "a\n") == "0+1");
  }

  TEST_CASE("several expressions keep to themselves") {
    CHECK(search(regex({"(?i)a", R"(\Q|)", "b"}), "A|Bb") == "0+1 1+1 3+1");
    CHECK(refusal(regex({"(a", "b)"})).starts_with("bad_pattern: bad regular expression: missing )"));
  }

  TEST_CASE("deep nesting keeps a sound prefilter") {
    std::string expression;
    for (int depth = 0; depth < 200; ++depth) expression += "(b|c";
    expression.append("a").append(200, ')');
    CHECK(search(regex({expression}), std::string(200, 'c') + "a") == "0+201");
  }

  TEST_CASE("case variants are those of RE2") {
    std::u32string cased;
    for (utf8proc_int32_t code = 0; code < 0x110000; ++code) {
      if (utf8proc_tolower(code) != code || utf8proc_toupper(code) != code)
        cased += static_cast<char32_t>(code);
    }
    REQUIRE(cased.size() > 2500);
    std::string text;
    for (const char32_t code : cased) utf8::append(text, code);
    for (const char32_t code : cased) {
      const std::u32string variants = case_variants(code);
      REQUIRE(variants.find(code) != std::u32string::npos);
      for (const char32_t variant : variants) REQUIRE(fold_case(variant) == fold_case(code));
      if (code != variants.front()) continue;
      // RE2 may know fewer letters, if its version of Unicode is older.
      const RE2 program("(?i)(" + utf8::encode(code) + ")");
      std::string found;
      for (re2::StringPiece rest = text; RE2::FindAndConsume(&rest, program, &found);) {
        REQUIRE(variants.find(utf8::decode(found).code) != std::u32string::npos);
      }
    }
  }
}

}  // namespace
}  // namespace stoa::test
