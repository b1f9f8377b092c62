// Literal, space-blind and fuzzy snippets, against trying every stretch of the text.
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include "base/utf8.hpp"
#include "tests/engine/match/contract.hpp"

namespace stoa::test {
namespace {

using Syntax = Pattern::Syntax;
using Strings = std::vector<std::string>;

/// The Kelvin sign is a K of three bytes, and the last two pieces make é together.
const Strings mixed_pieces{"k", "k", "K", "\u212A", "é", "É", " ", "-", "\n", "\r\n", "\r", "\xC3", "\xA9"};

std::u32string characters_of(std::string_view text, bool ignore_case) {
  std::u32string codes = utf8::decode_all(text);
  if (ignore_case) std::ranges::transform(codes, codes.begin(), fold_case);
  return codes;
}

std::string without_cr_of_crlf(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!text.substr(at).starts_with("\r\n")) plain += text[at];
  }
  return plain;
}

bool splits_crlf(std::string_view text, std::size_t at) {
  return at > 0 && text.substr(at - 1).starts_with("\r\n");
}

/// Whether `text` is the snippet with a CR put before some of its LFs.
bool same_but_for_breaks(std::u32string_view snippet, std::u32string_view text) {
  for (const char32_t code : snippet) {
    if (code == '\n' && text.starts_with('\r')) text.remove_prefix(1);
    if (!text.starts_with(code)) return false;
    text.remove_prefix(1);
  }
  return text.empty();
}

/// Words, and single characters that are not white space.
std::vector<std::u32string> tokens_of(const std::u32string& text) {
  std::vector<std::u32string> tokens;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_space(text[at])) continue;
    if (at == 0 || !is_word_character(text[at - 1]) || !is_word_character(text[at])) tokens.emplace_back();
    tokens.back() += text[at];
  }
  return tokens;
}

std::uint32_t edit_distance(const std::u32string& a, const std::u32string& b) {
  std::vector<std::uint32_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char32_t code : a) {
    std::uint32_t corner = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      corner =
          std::exchange(row[k], std::min({row[k] + 1, row[k - 1] + 1, corner + (code == b[k - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

/// The errors with which one stretch matches one snippet, if it does.
std::optional<std::uint32_t> errors_of(const Pattern& pattern, const std::string& snippet,
                                       std::string_view text, std::size_t begin, std::size_t end) {
  const auto verdict = [](bool same) { return same ? std::optional<std::uint32_t>(0) : std::nullopt; };
  const auto read = [&](std::string_view bytes) { return characters_of(bytes, pattern.ignore_case); };
  const auto read_plain = [&](std::string_view bytes) {
    return pattern.exact ? read(bytes) : read(without_cr_of_crlf(bytes));
  };
  const std::string_view stretch = text.substr(begin, end - begin);
  if ((pattern.ignore_case || pattern.syntax != Syntax::literal) &&
      !(is_between_characters(text, begin) && is_between_characters(text, end))) {
    return std::nullopt;
  }
  if (pattern.syntax == Syntax::ignore_space) {
    const std::u32string codes = read(stretch);
    return verdict(!is_space(codes.front()) && !is_space(codes.back()) &&
                   tokens_of(codes) == tokens_of(read(snippet)));
  }
  if (!pattern.exact && splits_crlf(text, begin)) return std::nullopt;
  if (pattern.syntax == Syntax::literal) {
    return verdict(pattern.exact ? read(snippet) == read(stretch)
                                 : same_but_for_breaks(read_plain(snippet), read(stretch)));
  }
  if (!pattern.exact && splits_crlf(text, end)) return std::nullopt;
  const std::uint32_t errors = edit_distance(read_plain(snippet), read_plain(stretch));
  return errors <= pattern.errors ? std::optional(errors) : std::nullopt;
}

std::vector<Match> best_of_overlapping(std::vector<Match> matches) {
  std::ranges::sort(matches, {}, [](const Match& m) { return std::tuple(m.errors, m.offset, m.length); });
  std::vector<Match> kept;
  for (const Match& match : matches) {
    const auto overlaps = [&](const Match& other) {
      return match.offset < other.offset + other.length && other.offset < match.offset + match.length;
    };
    if (std::ranges::none_of(kept, overlaps)) kept.push_back(match);
  }
  return kept;
}

std::vector<Match> brute_force(const Pattern& pattern, std::string_view text) {
  std::vector<Match> matches;
  for (Offset begin = 0; begin < text.size(); ++begin) {
    for (Offset end = begin + 1; end <= text.size(); ++end) {
      if (pattern.whole_words && !is_whole_word(text, begin, end)) continue;
      std::uint32_t fewest = UINT32_MAX;
      for (const std::string& snippet : pattern.snippets) {
        fewest = std::min(fewest, errors_of(pattern, snippet, text, begin, end).value_or(UINT32_MAX));
      }
      if (fewest != UINT32_MAX) matches.push_back({begin, end - begin, fewest});
    }
  }
  return pattern.syntax == Syntax::fuzzy ? best_of_overlapping(matches) : matches;
}

/// Each round draws on only a few of the pieces, so that matches are frequent.
void compare_with_brute_force(Syntax syntax, int rounds) {
  std::mt19937 random(1);
  int rounds_with_matches = 0;
  for (int round = 0; round < rounds; ++round) {
    Strings pieces = mixed_pieces;
    std::ranges::shuffle(pieces, random);
    pieces.resize(2 + random() % 4);
    Pattern pattern{.syntax = syntax,
                    .errors = syntax == Syntax::fuzzy ? static_cast<std::uint32_t>(random() % 4) : 0,
                    .ignore_case = random() % 2 == 0,
                    .whole_words = random() % 4 == 0,
                    .exact = random() % 4 == 0};
    for (auto left = 1 + random() % 3; left > 0; --left) {
      pattern.snippets.push_back(random_text(random, pieces, 1 + 3 * pattern.errors, 4 + 3 * pattern.errors));
    }
    if (refusal(pattern) != "none") continue;
    const std::string text = random_text(random, pieces, 0, 18);
    const std::vector<Match> expected = brute_force(pattern, text);
    INFO("round ", round);
    REQUIRE(search(pattern, text) == shown(expected));
    rounds_with_matches += expected.empty() ? 0 : 1;
  }
  CHECK(rounds_with_matches > rounds / 4);
}

std::size_t count_matches(const Pattern& pattern, std::string_view text) {
  return contenders_in(text, *compile(pattern), {}).size();
}

TEST_SUITE("snippets") {
  TEST_CASE("what other dialects read otherwise is noticed") {
    const auto pitfalls = [](const std::string& expression) {
      return compile({.snippets = {expression}, .syntax = Syntax::regex})->pitfalls();
    };
    CHECK(pitfalls(R"(\<a\>)") == std::vector{Pitfall::word_edge});
    CHECK(pitfalls(R"(\`a)") == std::vector{Pitfall::text_edge});
    CHECK(pitfalls("a{,12}") == std::vector{Pitfall::open_count});
    CHECK(pitfalls("(?is:a.b)") == std::vector{Pitfall::dot_matches_all});
    CHECK(pitfalls(R"(\b(да|нет)\b)") == std::vector{Pitfall::ascii_word_edge});
    for (const char* harmless : {R"(\\<a[\<]\Q\>{,2}\E)", R"(a\{,2})", "a{,x}", "(?-s)a", R"(\bcafés\b)"})
      CHECK(pitfalls(harmless).empty());
  }

  TEST_CASE("literal snippets agree with brute force") { compare_with_brute_force(Syntax::literal, 3000); }
  TEST_CASE("a word ends where an unspaced script meets another") {
    for (const Syntax syntax : {Syntax::literal, Syntax::ignore_space, Syntax::regex, Syntax::fuzzy}) {
      const auto words = [&](const std::string& snippet, std::string_view text) {
        return search({.snippets = {snippet}, .syntax = syntax, .whole_words = true}, text);
      };
      CHECK(words("parse", "调用parse函数\nのparseを\nparse를\nเรียกparse") == "6+5 21+5 30+5 54+5");
      CHECK(words("函数", "parse函数\n调函数\n函数x\n函数的") == "5+6 22+6");
      CHECK(words("parse", "éparse parse_ 用parses") == "");
    }
    CHECK(search({.snippets = {"foo|foobar"}, .syntax = Syntax::regex, .whole_words = true},
                 "用foobar的 foo") == "3+6 13+3");
  }

  TEST_CASE("ignoring space takes the spaces of Unicode, in the snippet and in the text") {
    const auto spaced = [](const std::string& snippet, std::string_view text) {
      return search({.snippets = {snippet}, .syntax = Syntax::ignore_space}, text);
    };
    CHECK(spaced("if\u00A0(a)\u200B {\u3000b\u2009c", "if (a) { b c") == "0+12");
    CHECK(spaced("if (a) b c", "if\u00A0(a)\n\u3000\u3000\u3000\n\u3000\u3000\nb\u202Fc") == "0+30");
    CHECK(spaced("b\u00A0c", "bc") == "");
  }

  TEST_CASE("long slides in a text that repeats itself find the one near stretch") {
    std::string table;
    for (int row = 0; row < 3000; ++row) table += "0, ";
    const std::string snippet = table.substr(0, 1500) + "1, 2";
    const auto matcher = compile({.snippets = {snippet}, .syntax = Syntax::fuzzy, .errors = 1});
    CHECK(shown(contenders_in(table + "1, 3" + table, *matcher, {})) == "7500+1503~1");
  }

  TEST_CASE("ignoring space agrees with brute force") {
    compare_with_brute_force(Syntax::ignore_space, 1000);
  }
  TEST_CASE("fuzzy snippets agree with brute force") { compare_with_brute_force(Syntax::fuzzy, 1500); }

  TEST_CASE("every periodic snippet over two letters is found wherever it overlaps itself") {
    const auto spelled = [](unsigned bits) {
      std::string text;
      for (; bits > 1; bits /= 2) text += bits % 2 == 0 ? 'a' : 'b';
      return text;
    };
    std::string text;
    for (unsigned bits = 1 << 10; bits < 1 << 11; ++bits) text += spelled(bits);
    for (unsigned bits = 2; bits < 1 << 8; ++bits) {
      const std::string snippet = spelled(bits);
      std::size_t expected = 0;
      for (auto at = text.find(snippet); at != std::string::npos; at = text.find(snippet, at + 1)) ++expected;
      REQUIRE(count_matches({.snippets = {snippet}}, text) == expected);
    }
  }

  TEST_CASE("line breaks") {
    CHECK(search({.snippets = {"a\r\nb"}}, "a\nb a\r\nb") == "0+3 4+4");
    CHECK(search({.snippets = {"\nb"}}, "a\r\nb") == "1+3");
    CHECK(search({.snippets = {"\nb"}, .exact = true}, "a\r\nb") == "2+2");
    CHECK(search({.snippets = {"a\nb\r"}}, "a\r\nb\r\n") == "0+5");
    CHECK(compile({.snippets = {"a\n"}})->reach().one_line());
  }

  TEST_CASE("case and words beyond ASCII") {
    CHECK(search({.snippets = {"удалены"}, .ignore_case = true}, "Файлы Удалены\n") == "11+14");
    CHECK(search({.snippets = {"ß"}, .ignore_case = true}, "ss ẞ") == "3+3");
    CHECK(search({.snippets = {"i"}, .ignore_case = true}, "İıI") == "4+1");
    CHECK(search({.snippets = {"a"}, .whole_words = true}, "éa a\xE9 a_ a٣ a\u0301 «a»") == "20+1");
    CHECK(search({.snippets = {"-"}, .whole_words = true}, "a- -") == "3+1");
  }

  TEST_CASE("the largest snippet is found at every place of a periodic text, by a small prefilter") {
    const Pattern pattern{.snippets = {std::string(1 << 20, 'a')}};
    CHECK(count_matches(pattern, std::string(2 << 20, 'a')) == (1 << 20) + 1);
    const Prefilter prefilter = compile(pattern)->prefilter();
    CHECK(prefilter.kind == Prefilter::Kind::all_of);
    CHECK(prefilter.parts.size() < 50);
    CHECK(holds(prefilter, pattern.snippets[0]));
  }

  TEST_CASE("thousands of snippets") {
    Pattern pattern{.whole_words = true};
    std::string text;
    for (int k = 0; k < 15'000; ++k) {
      if (k % 3 == 0) pattern.snippets.push_back("name_" + std::to_string(k));
      text += "name_" + std::to_string(k) + "\n";
    }
    CHECK(count_matches(pattern, text) == 5000);
  }

  TEST_CASE("reformatted code") {
    const Pattern pattern{.snippets = {"  if(a && b) {\n    return c;}"}, .syntax = Syntax::ignore_space};
    CHECK(search(pattern, "if (a&&b) { return c; }\n") == "0+23");
    CHECK(search(pattern, "if (a && b)\n{\n\treturn  c;\n}\n") == "0+27");
    CHECK(search(pattern, "if (a&&b) { returnc; }\n").empty());
    CHECK(search(pattern, "if (a&&b) { re turn c; }\n").empty());
  }

  TEST_CASE("a misremembered snippet, short or long") {
    const Pattern pattern{.snippets = {"allocate_buffers(size);"}, .syntax = Syntax::fuzzy, .errors = 2};
    CHECK(search(pattern, "allocate_buffer(size);\nalocate_buffer(size);\nallocate_bufer(len);") ==
          "0+22~1 23+21~2");
    std::mt19937 random(2);
    const std::string text = random_text(random, {"a", "b", "c", "d"}, 6000, 6000);
    std::string snippet = text.substr(100, 5000);
    snippet[50] = 'x';
    snippet = snippet.substr(0, 2000) + "é" + snippet.substr(2000, 2000) + snippet.substr(4001);
    CHECK(search({.snippets = {snippet}, .syntax = Syntax::fuzzy, .errors = 5}, text) == "100+5000~3");
  }

  TEST_CASE("refusals give the cause and the way out") {
    CHECK(refusal({}).starts_with("bad_pattern"));
    CHECK(refusal({.snippets = {"a", ""}}).starts_with("bad_pattern: the snippet is empty"));
    CHECK(refusal({.snippets = {" \n"}, .syntax = Syntax::ignore_space}).starts_with("bad_pattern"));
    CHECK(refusal({.snippets = {std::string((1 << 20) + 1, 'a')}}).starts_with("limit"));
    CHECK(refusal({.snippets = Strings(9, std::string(1 << 20, 'a'))}).starts_with("limit"));
    CHECK(refusal({.snippets = {"größer"}, .syntax = Syntax::fuzzy, .errors = 3}) ==
          "bad_pattern: allowing 3 errors would match nearly everything for a snippet of length 6; "
          "allow 2 or fewer, or use a longer snippet");
    CHECK(refusal({.snippets = {std::string(999, 'a')}, .syntax = Syntax::fuzzy, .errors = 101}) ==
          "limit: allowing 101 errors is past the limit; allow 100 or fewer");
  }
}

}  // namespace
}  // namespace stoa::test
