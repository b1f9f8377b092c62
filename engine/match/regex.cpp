// Regular expressions, each match within one line. A call to RE2 costs as much as scanning a short line, so
// all lines are searched at once: RE2 is told that nothing matches LF and that ^ and $ hold at every line,
// and the CR of each CRLF is dropped from the text. Only the few expressions that would notice go line by
// line.
//
// Whole words are built into the expression, not checked afterwards, so that `foo|foobar` finds "foobar".
#include <algorithm>
#include <array>
#include <cstring>
#include <optional>
#include <span>
#include <utility>

#include <re2/re2.h>
#include <stoa/error.hpp>

#include "engine/match/clues.hpp"
#include "engine/match/matchers.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/regex_reader.hpp"
#include "engine/match/unicode.hpp"
#include "engine/match/utf8.hpp"

namespace stoa {
namespace {

/// For a program and its cached states. RE2 takes it only as needed, and is far slower once it runs out.
constexpr std::int64_t memory_budget = std::int64_t{128} << 20;

/// The opposite of is_word_character(). Like every class, it matches no stray byte.
constexpr const char* non_word = R"([^\pL\pM\p{Nd}_])";

std::unique_ptr<RE2> try_to_compile(const std::string& expression) {
  RE2::Options options;
  options.set_log_errors(false);
  options.set_never_nl(true);
  options.set_max_mem(memory_budget);
  return std::make_unique<RE2>(expression, options);
}

std::unique_ptr<RE2> compile_expression(const std::string& expression) {
  std::unique_ptr<RE2> program = try_to_compile(expression);
  if (program->ok()) return program;
  if (program->error_code() == RE2::ErrorPatternTooLarge) {
    throw Error(ErrorCode::limit, "the regular expression is too large for RE2; search for a part of it");
  }
  throw Error(ErrorCode::bad_pattern, "bad regular expression: " + program->error());
}

/// The expression as a group. One that ends inside \Q needs a \E, or it would quote the parenthesis.
std::string as_group(const std::string& expression, bool ignore_case) {
  const std::string open = (ignore_case ? "(?i:" : "(?:") + expression;
  const bool ends_quoting = expression.find("\\Q") != std::string::npos && !try_to_compile(open + ")")->ok();
  return open + (ends_quoting ? "\\E)" : ")");
}

bool names_mark(const std::string& expression) {
  const auto has = [&](const char* part) { return expression.find(part) != std::string::npos; };
  return has("\xEF\xBB\xBF") || has("FEFF}") || has("feff}");
}

struct Bounds {
  std::size_t begin = 0;
  std::size_t end = 0;

  bool empty() const { return begin == end; }
};

class RegexMatcher final : public Matcher {
 public:
  RegexMatcher(const std::string& expression, RegexFacts facts, bool whole_words)
      : facts_(std::move(facts)), names_mark_(names_mark(expression)) {
    if (whole_words) {
      const std::string word = "(" + expression + ")(?:$|" + non_word + ")";
      word_here_ = compile_expression("(?m)" + word);
      program_ = compile_expression(std::string("(?m)(?:^|") + non_word + ")" + word);
    } else {
      program_ = compile_expression("(?m)" + expression);
    }
  }

  Clue clue() const override { return facts_.clue; }
  Reach reach() const override { return {}; }

  // A byte-order mark comes before the start of its line. Any line may have one, as files get joined.
  void find(std::string_view lines, std::vector<Match>& matches) const override {
    constexpr std::string_view break_and_mark = "\n\xEF\xBB\xBF";
    for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end) {
      if (!names_mark_ && lines.substr(begin).starts_with(break_and_mark.substr(1))) begin += 3;
      const void* next =
          ::memmem(lines.data() + begin, lines.size() - begin, break_and_mark.data(), break_and_mark.size());
      end = next == nullptr ? lines.size()
                            : static_cast<std::size_t>(static_cast<const char*>(next) - lines.data()) + 1;
      const std::size_t known = matches.size();
      find_unmarked(lines.substr(begin, end - begin), matches);
      for (Match& match : std::span(matches).subspan(known)) match.offset += static_cast<Offset>(begin);
    }
  }

 private:
  void find_unmarked(std::string_view lines, std::vector<Match>& matches) const {
    if (lines.empty()) return;
    if (facts_.needs_single_lines || facts_.names_carriage_return) return find_line_by_line(lines, matches);
    const NormalText normal(lines, {.plain_line_breaks = true});
    std::string_view text = normal.text();
    if (text.ends_with('\n')) text.remove_suffix(1);
    for (const Bounds& found : scan(text)) matches.push_back(normal.in_source(found.begin, found.end));
  }

  void find_line_by_line(std::string_view lines, std::vector<Match>& matches) const {
    for (std::size_t begin = 0; begin < lines.size();) {
      const std::size_t end = std::min(lines.find('\n', begin), lines.size());
      const std::string_view line = lines.substr(begin, end - begin);
      const bool has_crlf = end < lines.size() && line.ends_with('\r');
      for (const Bounds& found : has_crlf ? scan_crlf_line(line) : scan(line)) {
        matches.push_back(
            {static_cast<Offset>(begin + found.begin), static_cast<Offset>(found.end - found.begin)});
      }
      begin = end + 1;
    }
  }

  /// An expression that names CR gets a first try with the CR, so that `\r$` finds such lines.
  std::vector<Bounds> scan_crlf_line(std::string_view line_and_cr) const {
    if (facts_.names_carriage_return) {
      std::vector<Bounds> found = scan(line_and_cr);
      if (!found.empty() && !found.front().empty()) return found;
    }
    return scan(line_and_cr.substr(0, line_and_cr.size() - 1));
  }

  /// The matches in lines that are parted, not ended, by LF. A line with only empty matches gives the first
  /// of them, unless words are asked for.
  std::vector<Bounds> scan(std::string_view text) const {
    std::vector<Bounds> all;
    std::size_t next_line = 0;
    for (std::size_t from = 0; from <= text.size();) {
      const std::optional<Bounds> found = next_match(text, from);
      if (!found) break;
      from = found->end;
      if (found->empty()) {
        from += from < text.size() ? utf8::decode(text, from).size : 1;
        if (word_here_ || found->begin < next_line || !is_between_characters(text, found->begin)) continue;
      }
      if (found->begin >= next_line) {
        next_line = std::min(text.find('\n', found->end), text.size()) + 1;
      } else if (all.back().empty()) {
        all.pop_back();
      }
      all.push_back(*found);
    }
    return all;
  }

  std::optional<Bounds> next_match(std::string_view text, std::size_t from) const {
    std::array<re2::StringPiece, 2> groups;
    const int count = word_here_ ? 2 : 1;
    const auto search = [&](const RE2& program, RE2::Anchor anchor) {
      return program.Match({text.data(), text.size()}, from, text.size(), anchor, groups.data(), count);
    };
    // The character before a word that starts right here may belong to the match before.
    const bool found_here =
        word_here_ && from > 0 && may_begin_word(text, from) && search(*word_here_, RE2::ANCHOR_START);
    if (!found_here && !search(*program_, RE2::UNANCHORED)) return std::nullopt;
    const re2::StringPiece& match = groups[count - 1];
    const auto begin = static_cast<std::size_t>(match.data() - text.data());
    return Bounds{begin, begin + match.size()};
  }

  RegexFacts facts_;
  bool names_mark_;
  std::unique_ptr<RE2> program_;
  std::unique_ptr<RE2> word_here_;  ///< Null unless whole words are asked for.
};

}  // namespace

std::unique_ptr<Matcher> regex_matcher(const Pattern& pattern) {
  std::string alternatives;
  std::vector<Clue> clues;
  RegexFacts all;
  for (const std::string& expression : pattern.snippets) {
    compile_expression(expression);
    RegexFacts facts = read_regex(expression, pattern.ignore_case);
    if (is_impossible(facts.clue)) {
      throw Error(ErrorCode::bad_pattern,
                  "a regular expression matches within one line, and this one needs a line break; "
                  "a literal snippet or --ignore-space can span lines");
    }
    clues.push_back(std::move(facts.clue));
    all.needs_single_lines |= facts.needs_single_lines;
    all.names_carriage_return |= facts.names_carriage_return;
    alternatives += (alternatives.empty() ? "" : "|") + as_group(expression, pattern.ignore_case);
  }
  all.clue = any_of(std::move(clues));
  return std::make_unique<RegexMatcher>(alternatives, std::move(all), pattern.whole_words);
}

}  // namespace stoa
