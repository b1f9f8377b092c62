// What is known of the texts that a part of a regular expression matches.
//
// An outline is either complete, a sequence of steps that spells the whole of each match, or has a known
// start, a known end, and prefilters for what lies between. Joining outlines joins one's end to the next
// one's start, so `ab+c\d*ef` comes to all of "ab", "bc" and "ef". Every rule may forget, and none may guess.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <stoa/matcher.hpp>

namespace stoa {

class Outline {
 public:
  /// Matches only the empty text, as `^` does.
  Outline() = default;
  /// Returns the outline of a part that may match any text.
  static Outline unknown();
  /// Returns the outline of any one of these characters. With none, nothing matches.
  static Outline one_of(std::u32string_view characters);
  static Outline either(std::vector<Outline> alternatives);

  void append(Outline next);
  /// Repeats the part at least `least` times, and just that many if `exactly`.
  void repeat(std::size_t least, bool exactly);

  Prefilter prefilter() &&;

 private:
  std::vector<Step>& last_steps() { return end_ ? *end_ : start_; }

  std::vector<Step> start_;
  std::vector<Prefilter> between_;
  std::optional<std::vector<Step>> end_;  ///< A complete outline has none.
};

}  // namespace stoa
