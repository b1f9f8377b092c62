// What the matchers of regular expressions share, within one line and over many.
#pragma once

#include <algorithm>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/match/expression.hpp"
#include "engine/match/perl_expression.hpp"

namespace stoa {

/// The compiled programs that serve a pattern. It may be used from several threads at once.
class RegexFinder {
 public:
  /// `source` is in RE2's syntax. Its ^ and $ hold at every line. Throws Error (bad_pattern or limit).
  RegexFinder(const std::string& source, bool whole_words, Lines lines);
  /// The expressions must have been compiled with the same `whole_words`.
  RegexFinder(std::vector<PerlExpression> expressions, bool whole_words);

  bool wants_words() const { return whole_words_; }

  /// Returns whether the text needs the slower search for words, so that it had better come in small parts.
  bool must_mind_scripts(std::string_view text) const {
    return words_ && WordFinder::has_unspaced_script(text);
  }

 private:
  friend class RegexScan;

  bool whole_words_;
  // One of these three is set.
  std::optional<Expression> plain_;
  std::unique_ptr<WordFinder> words_;
  std::vector<PerlExpression> perl_;  // Each is a program of its own, to keep its groups and verbs to itself.
};

/// Walks through the matches in one text, leftmost first and without overlaps. Of several expressions that
/// match at one place, the first wins. It borrows the finder and the text.
class RegexScan {
 public:
  RegexScan(const RegexFinder& finder, std::string_view text);

  /// Returns the next match, which may be empty. Throws Error (limit) if PCRE2 backtracks too much.
  std::optional<Bounds> next();

  /// Leaves out the matches that start before `at`, which must lie between characters or past the end.
  void skip_to(std::size_t at) { from_ = std::max(from_, at); }

 private:
  std::optional<PerlMatch> find();

  const RegexFinder& finder_;
  std::string_view text_;
  bool minds_scripts_;
  std::vector<PerlSearch> perl_;
  std::size_t from_ = 0;
};

/// Calls `take` with each part of the lines that starts at a byte-order mark, or at their start, and with its
/// offset. A mark comes before the start of its line, and any line may have one, as files get joined. It is
/// left out of the part unless `names_mark` is set.
template <class Take>
void for_each_unmarked_part(std::string_view lines, bool names_mark, const Take& take) {
  constexpr std::string_view break_and_mark = "\n\xEF\xBB\xBF";
  constexpr std::string_view mark = break_and_mark.substr(1);
  for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end) {
    if (!names_mark && lines.substr(begin).starts_with(mark)) begin += mark.size();
    const void* next =
        ::memmem(lines.data() + begin, lines.size() - begin, break_and_mark.data(), break_and_mark.size());
    end = next == nullptr ? lines.size()
                          : static_cast<std::size_t>(static_cast<const char*>(next) - lines.data()) + 1;
    if (begin < end) take(lines.substr(begin, end - begin), begin);
  }
}

}  // namespace stoa
