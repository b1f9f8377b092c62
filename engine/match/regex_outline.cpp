#include "engine/match/regex_outline.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/match/prefilters.hpp"

namespace stoa {
namespace {

/// A repetition is spelled out to about this many steps.
constexpr std::size_t longest_repetition = 32;

Prefilter prefilter_of_steps(const std::vector<Step>& sequence) {
  return sampled_prefilter(sequence.size(),
                           [&](std::size_t at, std::vector<Step>& steps) { steps.push_back(sequence[at]); });
}

}  // namespace

Outline Outline::unknown() {
  Outline outline;
  outline.end_.emplace();
  return outline;
}

Outline Outline::one_of(std::u32string_view characters) {
  if (characters.empty()) return either({});
  Outline outline;
  outline.start_.push_back(step_for(characters));
  return outline;
}

Outline Outline::either(std::vector<Outline> alternatives) {
  if (alternatives.size() == 1) return std::move(alternatives.front());
  std::vector<Prefilter> prefilters;
  prefilters.reserve(alternatives.size());
  for (Outline& alternative : alternatives) prefilters.push_back(std::move(alternative).prefilter());
  Outline outline = unknown();
  outline.between_.push_back(any_of(std::move(prefilters)));
  return outline;
}

void Outline::append(Outline next) {
  std::ranges::move(next.start_, std::back_inserter(last_steps()));
  if (!next.end_) return;
  if (end_) between_.push_back(prefilter_of_steps(*end_));
  std::ranges::move(next.between_, std::back_inserter(between_));
  end_ = std::move(next.end_);
}

void Outline::repeat(std::size_t least, bool exactly) {
  if (least == 0) *this = unknown();
  // An outline with a gap says what one round starts and ends with, and that holds for several rounds too.
  if (end_) return;
  const std::vector<Step> once = start_;
  std::size_t count = 1;
  for (; count < least && start_.size() < longest_repetition; ++count) {
    start_.insert(start_.end(), once.begin(), once.end());
  }
  // More rounds may follow, but the last ones spell the same as the first.
  if (!exactly || count < least) end_ = start_;
}

Prefilter Outline::prefilter() && {
  between_.push_back(prefilter_of_steps(start_));
  if (end_) between_.push_back(prefilter_of_steps(*end_));
  return all_of(std::move(between_));
}

}  // namespace stoa
