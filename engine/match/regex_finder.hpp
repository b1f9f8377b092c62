// What the matchers of regular expressions share, within one line and over many.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "engine/match/expression.hpp"
#include "engine/match/perl_expression.hpp"

namespace stoa {

/// Finds the next match by whichever program serves the pattern. May be used from several threads at once.
class RegexFinder {
 public:
  /// `source` is RE2's. In both, ^ and $ hold at every line.
  RegexFinder(const std::string& source, bool whole_words, Lines lines) : whole_words_(whole_words) {
    if (whole_words) {
      words_ = std::make_unique<WordFinder>(source, lines);
    } else {
      plain_.emplace("(?m)" + source, lines);
    }
  }
  RegexFinder(PerlExpression perl, bool whole_words) : whole_words_(whole_words), perl_(std::move(perl)) {}

  bool wants_words() const { return whole_words_; }
  bool must_mind_scripts(std::string_view text) const {
    return words_ && WordFinder::has_unspaced_script(text);
  }

  /// `minds_scripts` is what must_mind_scripts() says of the text.
  std::optional<Bounds> find(std::string_view text, std::size_t from, bool minds_scripts) const {
    if (plain_) return plain_->find(text, from);
    if (perl_) return perl_->find(text, from);
    return minds_scripts ? words_->find_among_scripts(text, from) : words_->find(text, from);
  }

 private:
  bool whole_words_;
  std::optional<Expression> plain_;  // One of these three is set.
  std::unique_ptr<WordFinder> words_;
  std::optional<PerlExpression> perl_;
};

/// A byte-order mark comes before the start of its line, and any line may have one, as files get joined. So
/// `take` gets the parts between them, each with its offset. They stay with the part if the pattern names
/// them.
template <class Take>
void for_each_unmarked_part(std::string_view lines, bool names_mark, const Take& take) {
  constexpr std::string_view break_and_mark = "\n\xEF\xBB\xBF";
  for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end) {
    if (!names_mark && lines.substr(begin).starts_with(break_and_mark.substr(1))) begin += 3;
    const void* next =
        ::memmem(lines.data() + begin, lines.size() - begin, break_and_mark.data(), break_and_mark.size());
    end = next == nullptr ? lines.size()
                          : static_cast<std::size_t>(static_cast<const char*>(next) - lines.data()) + 1;
    if (begin < end) take(lines.substr(begin, end - begin), begin);
  }
}

}  // namespace stoa
