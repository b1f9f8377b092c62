#pragma once

#include <compare>
#include <cstdint>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

struct Match {
  Offset offset = 0;
  Offset length = 0;
  std::uint32_t errors = 0;
  std::uint32_t count = 1;  ///< With the later matches of its line that a Quota left out.

  auto operator<=>(const Match&) const = default;
};

/// How many matches of each line a caller needs. One long line can have millions. It may get more.
struct Quota {
  std::uint32_t per_line = UINT32_MAX;
  bool counts_rest = false;  ///< Those left out must be counted.
  bool any_will_do =
      false;  ///< It only asks whether a text matches, so it may get matches that lose to others.

  static Quota one_match() { return {.per_line = 1, .any_will_do = true}; }
  bool is_unlimited() const { return per_line == UINT32_MAX; }
};

/// Collects the matches in some lines, and keeps those that a quota asks for. What it keeps of a line
/// depends on that line alone.
class MatchList {
 public:
  /// The lines must outlive it.
  explicit MatchList(std::string_view lines, Quota quota = {}) : lines_(lines), quota_(quota) {}

  /// The matches of one line should come together, and roughly in order. Returns false if those that start
  /// later on the same line are of no use.
  bool add(const Match& match) {
    if (!quota_.is_unlimited()) return add_within_quota(match);
    matches_.push_back(match);
    return true;
  }

  /// Sorted and distinct.
  std::vector<Match> take() &&;

 private:
  bool add_within_quota(const Match& match);

  std::string_view lines_;
  Quota quota_;
  std::vector<Match> matches_;
  std::vector<Offset> line_breaks_;  // Up to `searched_`.
  Offset searched_ = 0;
  // Of the line that the last match lay in:
  Offset line_begin_ = 1;
  Offset line_end_ = 0;  // Its LF.
  std::uint32_t kept_in_line_ = 0;
  std::size_t furthest_ = 0;  // The kept match that starts last.
};

}  // namespace stoa
