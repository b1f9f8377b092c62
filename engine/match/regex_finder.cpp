#include "engine/match/regex_finder.hpp"

#include <utility>

#include "base/utf8.hpp"

namespace stoa {

RegexFinder::RegexFinder(const std::string& source, bool whole_words, Lines lines)
    : whole_words_(whole_words) {
  if (whole_words) {
    words_ = std::make_unique<WordFinder>(source, lines);
  } else {
    plain_.emplace("(?m)" + source, lines);
  }
}

RegexFinder::RegexFinder(std::vector<PerlExpression> expressions, bool whole_words)
    : whole_words_(whole_words), perl_(std::move(expressions)) {}

RegexScan::RegexScan(const RegexFinder& finder, std::string_view text)
    : finder_(finder), text_(text), minds_scripts_(finder.must_mind_scripts(text)) {
  perl_.reserve(finder.perl_.size());
  for (const PerlExpression& expression : finder.perl_) perl_.emplace_back(expression, text);
}

std::optional<Bounds> RegexScan::next() {
  if (from_ > text_.size()) return std::nullopt;
  const std::optional<PerlMatch> found = find();
  if (!found) return std::nullopt;
  from_ = found->bounds.end;
  // A match that took no text would be found again. One that `\K` has emptied did take some.
  if (from_ <= found->start) from_ += from_ < text_.size() ? utf8::decode(text_, from_).size : 1;
  return found->bounds;
}

std::optional<PerlMatch> RegexScan::find() {
  if (perl_.empty()) {
    const std::optional<Bounds> found = finder_.plain_   ? finder_.plain_->find(text_, from_)
                                        : minds_scripts_ ? finder_.words_->find_among_scripts(text_, from_)
                                                         : finder_.words_->find(text_, from_);
    if (!found) return std::nullopt;
    return PerlMatch{found->begin, *found};
  }
  std::optional<PerlMatch> leftmost;
  for (PerlSearch& search : perl_) {
    const std::optional<PerlMatch> found = search.find(from_);
    if (found && (!leftmost || found->start < leftmost->start)) leftmost = found;
  }
  return leftmost;
}

}  // namespace stoa
