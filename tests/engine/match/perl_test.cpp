// PCRE2's syntax means what PCRE2's interpreter makes of it, whichever library serves it.
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <memory>

#include "dialects/perl_syntax.hpp"
#include "dialects/re2_syntax.hpp"
#include "tests/engine/match/contract.hpp"

namespace stoa::test {
namespace {

using Sources = std::vector<std::string>;

Pattern in_perl(Sources expressions) {
  return {.snippets = std::move(expressions), .syntax = Pattern::Syntax::regex, .perl = true};
}

Pattern in_perl_across_lines(Sources expressions) {
  Pattern pattern = in_perl(std::move(expressions));
  pattern.multi_line = true;
  return pattern;
}

Pattern in_perl_as_words(Sources expressions) {
  Pattern pattern = in_perl(std::move(expressions));
  pattern.whole_words = true;
  return pattern;
}

std::string found_by(const Pattern& pattern, std::string_view text) {
  return shown(matches_in(text, *compile(pattern)));
}

/// Runs some expressions with PCRE2's interpreter, each as it is written.
class Interpreter {
 public:
  Interpreter(const Sources& sources, bool ignore_case) {
    for (const std::string& source : sources) {
      int fault = 0;
      PCRE2_SIZE where = 0;
      programs_.emplace_back(pcre2_compile(reinterpret_cast<PCRE2_SPTR>(source.data()), source.size(),
                                           PCRE2_UTF | PCRE2_MULTILINE | (ignore_case ? PCRE2_CASELESS : 0),
                                           &fault, &where, nullptr),
                             pcre2_code_free);
      has_failed_ |= programs_.back() == nullptr;
    }
  }

  /// Returns whether PCRE2 has refused an expression, or has given up on a text.
  bool has_failed() const { return has_failed_; }

  /// Returns the matches that are not empty.
  std::vector<Match> matches_in(const std::string& text) {
    std::vector<Match> matches;
    for (std::size_t from = 0; from <= text.size();) {
      std::size_t leftmost = SIZE_MAX;
      Match match;
      for (const auto& program : programs_) {
        const int result = pcre2_match(program.get(), reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(),
                                       from, 0, result_.get(), limits_.get());
        has_failed_ |= result < PCRE2_ERROR_NOMATCH;
        if (result < 0 || pcre2_get_startchar(result_.get()) >= leftmost) continue;
        leftmost = pcre2_get_startchar(result_.get());
        const PCRE2_SIZE* bounds = pcre2_get_ovector_pointer(result_.get());
        match = {static_cast<Offset>(bounds[0]), static_cast<Offset>(bounds[1] - bounds[0])};
      }
      if (leftmost >= text.size()) break;
      if (match.length > 0) matches.push_back(match);
      from = std::max<std::size_t>(match.offset + match.length, leftmost + utf8::decode(text, leftmost).size);
    }
    return matches;
  }

 private:
  /// Ends soon an expression that calls itself without end.
  static std::shared_ptr<pcre2_match_context> low_limits() {
    std::shared_ptr<pcre2_match_context> context(pcre2_match_context_create(nullptr),
                                                 pcre2_match_context_free);
    pcre2_set_match_limit(context.get(), 10'000);
    return context;
  }

  std::vector<std::shared_ptr<pcre2_code>> programs_;
  std::shared_ptr<pcre2_match_data> result_{pcre2_match_data_create(1, nullptr), pcre2_match_data_free};
  std::shared_ptr<pcre2_match_context> limits_ = low_limits();
  bool has_failed_ = false;
};

/// Each line is matched without its CR, unless the expression names CR and matches with it.
std::vector<Match> expected_by_line(Interpreter& interpreter, const std::string& text, bool names_cr) {
  std::vector<Match> matches;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    std::string line = text.substr(begin, end - begin);
    if (end < text.size() && line.ends_with('\r') && (!names_cr || interpreter.matches_in(line).empty()))
      line.pop_back();
    for (const Match& match : interpreter.matches_in(line))
      matches.push_back({static_cast<Offset>(begin + match.offset), match.length});
  }
  return matches;
}

/// The whole text is matched with LF for each CRLF.
std::vector<Match> expected_without_crs(Interpreter& interpreter, const std::string& text) {
  std::string plain;
  std::vector<Offset> origins;
  for (Offset at = 0; at < text.size(); ++at) {
    origins.push_back(at);
    if (text.compare(at, 2, "\r\n") == 0) ++at;
    plain += text[at];
  }
  origins.push_back(static_cast<Offset>(text.size()));
  std::vector<Match> matches = interpreter.matches_in(plain);
  for (Match& match : matches)
    match = {origins[match.offset], origins[match.offset + match.length] - origins[match.offset]};
  return matches;
}

/// Requires the same matches, empty ones aside, and that the prefilter holds. Returns whether there were any.
bool require_matches(const Matcher& matcher, const std::string& text, const std::vector<Match>& expected) {
  INFO(text);
  std::vector<Match> matches = matches_in(text, matcher);
  if (!matches.empty()) REQUIRE(holds(matcher.prefilter(), text));
  std::erase_if(matches, [](const Match& match) { return match.length == 0; });
  REQUIRE(shown(matches) == shown(expected));
  return !expected.empty();
}

std::string random_subject(std::mt19937& random) {
  static const Sources pieces{"a", "a", "a",  "b",  "b",  "ab", "A",    "k",    "K", "\u212A", "é", "É",
                              "€", " ", "\v", "\f", "\n", "\n", "\r\n", "\r\n", "😀", "1",      "-", "]"};
  return random_text(random, pieces, 1, 12);
}

/// An expression, and what it must mean in a text that keeps its CRs.
struct Sample {
  std::string source;
  std::string with_crs = source;
  bool names_cr = false;

  void append(const Sample& next) {
    source += next.source;
    with_crs += next.with_crs;
    names_cr |= next.names_cr;
  }
};

template <class Item>
const Item& one_of(std::mt19937& random, const std::vector<Item>& items) {
  return items[random() % items.size()];
}

/// Returns a well-formed expression. Unless `is_perl_only`, RE2 accepts its syntax.
Sample random_sample(std::mt19937& random, bool is_perl_only, int depth = 0) {
  static const Sources shared{"a",       "a",           "b",
                              "ab",      "k",           "é",
                              " ",       ".",           "\\s",
                              "\\S",     "\\w",         "\\W",
                              "\\D",     "\\v",         "[ab]",
                              "[^a]",    "[^\\s]",      "[\\w-]",
                              "[^\\Wa]", "[\\S\\n]",    "[^\\r\\n]",
                              "\\pL",    "\\p{Lu}",     "\\P{Ll}",
                              "\\141",   "[[:upper:]]", "[[:^alpha:]]",
                              "\\Q]\\E"};
  static const Sources shared_marks{"^",    "\\b",   "\\B",  "\\A",  "\\z",
                                    "(?i)", "(?-i)", "(?s)", "(?U)", "(?-m)"};
  static const Sources perl_only{"\\K", "\\h", "\\H",  "\\V",    "\\N",
                                 "\\R", "\\1", "(?1)", "(?<=a)", "(?<!\\S)"};
  static const std::vector<Sample> line_ends{{"\\n", R"((?:\r?\n))"},
                                             {"\\x0a", R"((?:\r?\n))"},
                                             {"[b\\n]", R"((?:b|\r?\n))"},
                                             {"\\r", "\\r", /*names_cr=*/true},
                                             {"[\\r\\n]", "[\\r\\n]", /*names_cr=*/true},
                                             {"\\x0D", "\\r", /*names_cr=*/true}};
  static const Sources repetitions{"?", "*", "+", "??", "*?", "+?", "{2}", "{0,2}", "{01}", "{2,}"};
  static const Sources perl_groups{"(?=", "(?!", "(?>", "(?|", "(*nla:", "(?x:"};
  Sample sample;
  for (auto left = 1 + random() % 3; left > 0; --left) {
    const auto choice = random() % 20;
    if (choice < 9) {
      sample.append({one_of(random, shared)});
    } else if (choice < 11) {
      sample.append(one_of(random, line_ends));
    } else if (choice < 14 && depth < 2) {
      sample.append({is_perl_only && choice == 11 ? one_of(random, perl_groups) : "("});
      sample.append(random_sample(random, is_perl_only, depth + 1));
      sample.append({")"});
    } else {
      if (choice == 14) sample.append({"$", R"((?=\r?$))"});
      if (choice == 15 || choice == 16) sample.append({"|"});
      if (choice == 17) sample.append({one_of(random, shared_marks)});
      if (choice >= 18) sample.append({is_perl_only ? one_of(random, perl_only) : "^"});
      continue;
    }
    if (random() % 2 == 0) sample.append({one_of(random, repetitions)});
  }
  return sample;
}

TEST_SUITE("perl") {
  TEST_CASE("random expressions agree with PCRE2's interpreter, with every option") {
    std::mt19937 random(1);
    int with_matches = 0;
    int with_known_reach = 0;
    for (int round = 0; round < 3000; ++round) {
      std::vector<Sample> samples;
      const bool is_perl_only = random() % 2 == 0;
      for (int left = random() % 4 == 0 ? 2 : 1; left > 0; --left)
        samples.push_back(random_sample(random, is_perl_only));
      Pattern pattern = in_perl({});
      pattern.ignore_case = random() % 4 == 0;
      pattern.multi_line = random() % 2 == 0;
      pattern.whole_words = random() % 40 == 0;  // Its large classes take long to compile.
      const bool names_cr = std::ranges::any_of(samples, &Sample::names_cr);
      Sources meanings;
      for (const Sample& sample : samples) {
        pattern.snippets.push_back(sample.source);
        meanings.push_back(pattern.multi_line && names_cr ? sample.with_crs : sample.source);
        if (pattern.whole_words) meanings.back() = R"((?<![\pL\d])(?:)" + meanings.back() + R"()(?![\pL\d]))";
      }
      INFO(round, ": ", pattern.snippets.front(), " and ", pattern.snippets.back());
      INFO("-i ", pattern.ignore_case, ", -U ", pattern.multi_line, ", -w ", pattern.whole_words);
      Interpreter interpreter(meanings, pattern.ignore_case);
      if (interpreter.has_failed() || std::ranges::any_of(pattern.snippets, &std::string::empty)) continue;
      std::unique_ptr<Matcher> matcher;
      try {
        matcher = compile(pattern);
      } catch (const Error& error) {
        REQUIRE((!pattern.multi_line && std::string_view(error.what()).ends_with("add -U")));
        continue;
      }
      with_known_reach += matcher->reach().kind == Reach::Kind::varying ? 1 : 0;
      for (int texts = 0; texts < 6; ++texts) {
        const std::string text = random_subject(random);
        const std::vector<Match> expected = !pattern.multi_line
                                                ? expected_by_line(interpreter, text, names_cr)
                                            : names_cr ? interpreter.matches_in(text)
                                                       : expected_without_crs(interpreter, text);
        if (interpreter.has_failed()) break;
        with_matches += require_matches(*matcher, text, expected) ? 1 : 0;
      }
    }
    CHECK(with_matches > 4000);
    CHECK(with_known_reach > 300);
  }

  TEST_CASE("any row of PCRE2's syntax is read as PCRE2 reads it") {
    const Sources syntax{
        "a",         "a",      "ab",       "b",       "k",     "1",       " ",          "#",       "-",
        "(",         "(",      ")",        ")",       ")",     "|",       "?",          "*",       "+",
        "{2}",       "{,2}",   "{01}",     "{1, 2}",  "{",     "[",       "[^",         "]",       "]",
        "[:alpha:]", "\\Q",    "\\E",      "(?=",     "(?!",   "(?<=a)",  "(?<!b)",     "(*pla:",  "(?>",
        "(?|",       "(?i)",   "(?x)",     "(?xx)",   "(?^)",  "(?-i:",   "(?#b)",      "(?<n>",   "(?P<n>",
        "\\k<n>",    "(?P=n)", "(?&n)",    "(?1)",    "(?-1)", "\\1",     "\\g1",       "\\g{-1}", "\\K",
        "\\b",       "\\Z",    "\\h",      "\\w",     "\\x61", "\\x-",    "\\141",      "\\40",    "\\o{142}",
        "\\N{U+61}", "\\N",    "\\c!",     "\\]",     "(?(1)", "(?(?=a)", "(?(DEFINE)", "(*F)",    "(*:m)",
        "(*ACCEPT)", "(?C1)",  "(?C'a)')", "[[:<:]]", "(a)",   "(b)?"};
    std::mt19937 random(2);
    int with_prefilters = 0;
    for (int round = 0; round < 8000; ++round) {
      const Pattern pattern = in_perl({random_text(random, syntax, 1, 6)});
      INFO(pattern.snippets[0]);
      Interpreter interpreter(pattern.snippets, /*ignore_case=*/false);
      if (interpreter.has_failed()) {
        read_perl(pattern.snippets[0], /*ignore_case=*/false);  // It must be safe to read all the same.
        continue;
      }
      const std::unique_ptr<Matcher> matcher = compile(pattern);
      for (int texts = 0; texts < 8; ++texts) {
        const std::string line = random_text(
            random, {"a", "a", "b", "ab", "A", "K", " ", "(", "]", "#", "1", "-", "{,2}", "é"}, 1, 6);
        const std::vector<Match> expected = interpreter.matches_in(line);
        if (interpreter.has_failed()) break;
        const bool has_matches = require_matches(*matcher, line, expected);
        with_prefilters += has_matches && matcher->prefilter().kind != Prefilter::Kind::anything ? 1 : 0;
      }
    }
    CHECK(with_prefilters > 500);
  }

  TEST_CASE("PCRE2 serves what RE2 refuses") {
    CHECK(found_by(in_perl({R"((?<!safe_)copy\()"}), "copy( safe_copy(\r\ncopy(") == "0+5 18+5");
    CHECK(found_by(in_perl({R"((\w)=\1$)", R"((x)(y)\2)"}), "a=a\r\nb=c\n\xFF xyy") == "0+3 11+3");
    CHECK(found_by(in_perl({R"(key=\K\w+)"}), "key=abc") == "4+3");
    CHECK(found_by(in_perl({R"(a(?=\s))"}), "a\na b") == "2+1");
    Pattern words = in_perl({R"((?x) (é)\1 # twice)"});
    words.whole_words = true;
    words.ignore_case = true;
    CHECK(found_by(words, "Éé aéé 日éé") == "0+4 14+4");
    Pattern lines = in_perl({R"(^(.+)\n\1$)"});
    lines.multi_line = true;
    CHECK(found_by(lines, "a\nbb\r\nbb\n") == "2+6");

    CHECK(refusal(in_perl({"(?<!a"})).starts_with("bad_pattern: bad regular expression"));
    CHECK(refusal({.snippets = {"(?<!a)b"}, .syntax = Pattern::Syntax::regex})
              .ends_with("-P takes what only PCRE2 has"));
    CHECK_THROWS_WITH(found_by(in_perl({R"(^(\w+\s?)*(?<!x)$)"}), std::string(60, 'a') + '!'),
                      doctest::Contains("backtracks too much"));
  }

  TEST_CASE("classes match beyond ASCII, and no match crosses a stray byte") {
    CHECK(found_by(in_perl({R"(=\K\S+;)"}), "=sécret;\n\xFF=é;=a\xE9;") == "1+8 12+3");
    CHECK(found_by(in_perl({R"((?<=:)\W)", R"((?<==)\D)"}), ":€=€\n\x80:€") == "1+3 5+3 11+3");
    for (const char* edges : {R"(\Aa(?!b)|a\z)", R"(^a(?!b)|a$)", R"(\Aa(?!b)|a\Z)"})
      CHECK(found_by(in_perl({edges}),
                     "a\xFF"
                     "a\xFF\xFF"
                     "a") == "0+1 5+1");
  }

  TEST_CASE("the prefilter knows each case of a letter that PCRE2 knows") {
    std::string letters;
    for (char32_t code = 0; code < 0x1F000; ++code) {
      // The dotted and the dotless i of Turkish have other cases, but fold to none of them.
      if (case_variants(code).size() > 1 || code == 0x130 || code == 0x131) utf8::append(letters, code);
    }
    REQUIRE(letters.size() > 5000);
    for (const char32_t code : utf8::decode_all(letters)) {
      const std::u32string variants = case_variants(code);
      if (code != variants.front()) continue;
      for (const Match& match : Interpreter({escape_for(code)}, /*ignore_case=*/true).matches_in(letters))
        REQUIRE(variants.find(utf8::decode(letters, match.offset).code) != std::u32string::npos);
    }
  }

  TEST_CASE("a loop is tried again after a shorter alternative") {
    CHECK(found_by(in_perl({"(a|).+bb(?!c)"}), "abb") == "0+3");
    CHECK(found_by(in_perl({"(?:ab|a)c*b(?!c)"}), "ab") == "0+2");
  }

  TEST_CASE("what RE2 accepts but reads otherwise") {
    CHECK(found_by(in_perl({R"(a\vb)"}), "a\fb a\vb a\u2028b") == "0+3 4+3 8+5");
    CHECK(found_by(in_perl({R"(a\sb)"}), "a\vb") == "0+3");
    CHECK(found_by(in_perl({R"((a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\10)"}), "abcdefghijj abcdefghij\b") == "0+11");
    CHECK(found_by(in_perl({R"((a)\10)"}), "aa0 a\b") == "4+2");
    CHECK(found_by(in_perl({R"((?i)a\W)"}), "a\u212A") == "0+4");
    CHECK(found_by(in_perl({"(a*|b)*c?"}), "aabc") == "0+2 3+1");
    CHECK(found_by(in_perl({"[[:<:]]a"}), "a ba") == "0+1");
    CHECK(found_by(in_perl_across_lines({R"(a\n^)"}), "a\na\n") == "0+2");
    CHECK(found_by(in_perl_across_lines({"(?-m)a$"}), "a\na\n") == "2+1");
    // PCRE2 refuses this class, so it keeps the only meaning that it has.
    CHECK(found_by(in_perl({R"([\w-.]+)"}), "a-b.c") == "0+5");
  }

  TEST_CASE("RE2 serves what it can, without backtracking and with a known reach") {
    CHECK(found_by(in_perl({R"((?i)^(\w+\s?)*\v?$)"}), std::string(60, 'a') + '!').empty());
    for (const char* expression : {R"(f\(\s*\w+\S)", R"(a\r?$\n^b)", R"((^#\w*\n)+x)", R"((?i)\w\h*\n\101)"})
      CHECK(compile(in_perl_across_lines({expression}))->reach().kind == Reach::Kind::varying);
  }

  TEST_CASE("a line break matches CRLF however CR is named") {
    const std::string text = "[user]\r\nname=Ann\r\n";
    CHECK(found_by(in_perl_across_lines({R"((?<=name=)[^\r\n]*$)"}), text) == "13+3");
    CHECK(found_by(in_perl_across_lines({R"(\]\n\Kname=[^\r\n]*)"}), text) == "8+8");
    CHECK(found_by(in_perl_across_lines({R"((?<=\]\n)name|\\r)"}), text) == "8+4");
    CHECK(found_by(in_perl_across_lines({R"((?<=\]\n)name|x\r)"}), text) == "8+4");
    CHECK(found_by(in_perl_across_lines({R"((?<!\]\n)name|x\r)"}), text).empty());
    CHECK(found_by(in_perl_across_lines({R"((?<=(x|\n))name|x\r)"}), text) == "8+4");
    CHECK(found_by(in_perl_across_lines({R"(\w+\Z)", R"(x\r)"}), text) == "13+3");
    CHECK(found_by(in_perl_across_lines({R"((*CRLF)\w+$)"}), text) == "13+3");
    for (const char* cr : {"\\r", "\r", "\\x0d", "\\x{D}", "\\015", "\\15", "\\cM", "\\o{15}", "[\\rx]"})
      CHECK(found_by(in_perl({std::string("(?<=n)") + cr}), text) == "16+1");
  }

  TEST_CASE("a byte-order mark is kept however it is named") {
    const std::string text = "\uFEFFa\n";
    for (const char* mark : {"\uFEFF", "\\x{feff}", "\\x{FeFf}", "\\o{177377}", "[\\x{FEFF}]"})
      CHECK(found_by(in_perl({std::string("^") + mark + "(?=a)"}), text) == "0+3");
    CHECK(found_by(in_perl({"^a|FEFF}"}), text) == "3+1");
  }

  TEST_CASE("several expressions keep their own groups, names and verbs") {
    CHECK(found_by(in_perl({"(absent)", R"(f(\((?:[^()]|(?1))*\)))"}), "f(g(x) + 1)") == "0+11");
    CHECK(found_by(in_perl({"x", R"(\((?:y|(?R))*\))"}), "((y)) (x)") == "0+5 7+1");
    CHECK(found_by(in_perl({R"((?<a>x)\k<a>)", R"((?<b>')y\k<b>)"}), "xx 'y'") == "0+2 3+3");
    CHECK(found_by(in_perl({"(?P<n>x)", "(?P<n>y)"}), "xy") == "0+1 1+1");
    CHECK(found_by(in_perl({"'.*'(*SKIP)(*F)|a", "b"}), "'ab a' a") == "2+1 7+1");
    CHECK(found_by(in_perl({"a(*COMMIT)x", "b"}), "ab") == "1+1");
    CHECK(found_by(in_perl({R"(a\w)", R"((*UCP)b\w)"}), "aé bé") == "4+3");
  }

  TEST_CASE("whole words leave settings, calls and verbs their meaning") {
    CHECK(found_by(in_perl_as_words({R"((*UCP)Jos\w)"}), "José Josée") == "0+5");
    CHECK(found_by(in_perl_as_words({"a(?R)?b"}), "aabb aabbb") == "0+4");
    CHECK(found_by(in_perl_as_words({"a(*ACCEPT)b"}), "ab a") == "3+1");
    CHECK(found_by(in_perl_as_words({"(?=a(*ACCEPT))ab"}), "ab a") == "0+2");
    CHECK(found_by(in_perl_as_words({R"((?=a)\Qa)"}), "ab a") == "3+1");
  }

  TEST_CASE("absence and capitals are told from the syntax") {
    for (const char* expression : {"a(?!b)", "(?<!b)a", "a(*nla:b)", "b(*SKIP)(*F)|a", "(?(?=b)x|a)"})
      CHECK(tests_for_absence(expression));
    for (const char* expression : {"a(?=b)", R"(\(?!)", "[(?!]", R"(\Q(?!\E)"})
      CHECK(!tests_for_absence(expression));
    CHECK(!read_perl(R"((*UCP)(?<Name>\S)\k<Name>(?R)\xAB(?#X))", /*ignore_case=*/false).has_capital);
    CHECK(!read_re2(R"((?U)(?P<Name>\S)\p{Lu}\xAB)", /*ignore_case=*/false).has_capital);
    for (const char* expression : {"É", "[A-Z]", R"(\Q\S\E)"}) {
      CHECK(read_perl(expression, /*ignore_case=*/false).has_capital);
      CHECK(read_re2(expression, /*ignore_case=*/false).has_capital);
    }
  }
}

}  // namespace
}  // namespace stoa::test
