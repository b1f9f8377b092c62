#include "gitbridge/pickaxe/kept_lines.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <vector>

#include "base/bytes.hpp"
#include "base/strings.hpp"
#include "gitbridge/pickaxe/xdiff_constants.hpp"

namespace stoa::git {
namespace {

/// git is sure to find a shortest diff if that has at most this many lines. The few steps that are held back
/// make it unimportant on which side of its limit a git stops.
constexpr int longest_sure_diff = 2 * (xdiff::exact_steps - 6);
/// git gives up a run of frequent lines only if the new lines near it outnumber it more than this many times.
constexpr int new_lines_per_dropped_line = xdiff::lines_per_frequent_line - 1;

/// All lines with the same text. Its arrays have the old file first, and then the new one.
struct LineClass {
  std::uint64_t hash = 0;
  std::array<int, 2> counts{};
  std::array<int, 2> last_lines{};
  bool lies_outside = false;  ///< It is also among the lines that were set aside.
};

class LineClasses {
 public:
  /// The table stays at most half full, and its size is a power of two so that a mask finds a place.
  explicit LineClasses(std::size_t lines) : table_(2 * std::bit_ceil(lines + 1)) {}

  /// Returns the class of the lines with this hash, or an empty one for the caller to fill.
  LineClass& of(std::uint64_t hash) {
    std::size_t at = hash & (table_.size() - 1);
    while (table_[at].hash != hash && table_[at].counts != LineClass().counts)
      at = (at + 1) & (table_.size() - 1);
    return table_[at];
  }

 private:
  std::vector<LineClass> table_;
};

/// Calls `take` with the offset and the hash of each line. The LF is part of the line.
template <class Take>
void for_each_line(std::string_view text, const Take& take) {
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    end = std::min(text.find('\n', begin), text.size() - 1) + 1;
    take(begin, hash_of(text.substr(begin, end - begin)));
  }
}

/// The lines of one file without those that both files start and end with. A line is *new* if the other
/// trimmed file lacks it.
struct TrimmedFile {
  TrimmedFile(std::string_view lines, int own_side, LineClasses& all) : text(lines), side(own_side) {
    for_each_line(text, [&](std::size_t begin, std::uint64_t hash) {
      LineClass& same = all.of(hash);
      same.hash = hash;
      ++same.counts[side];
      same.last_lines[side] = size();
      classes.push_back(&same);
      starts.push_back(begin);
    });
    starts.push_back(text.size());
  }

  int size() const { return static_cast<int>(classes.size()); }
  bool is_new(int line) const { return classes[line]->counts[1 - side] == 0; }

  /// Marks every line that git could give up before its search. A run of lines that are not new may go only
  /// if it lies between new ones, and is short beside them. Call it once both files have been read.
  void find_what_may_be_dropped() {
    std::vector<int> new_before = {0};
    for (int line = 0; line < size(); ++line)
      new_before.push_back(new_before.back() + (is_new(line) ? 1 : 0));
    may_drop.resize(classes.size());
    for (int begin = 0, end = 0; begin < size(); begin = end + 1) {
      for (end = begin; end < size() && !is_new(end);) ++end;
      const int near = new_before[std::min(size(), end + xdiff::scan_window)] -
                       new_before[std::max(0, begin - xdiff::scan_window)];
      if (begin > 0 && end < size() && new_lines_per_dropped_line * (end - begin) < near)
        std::fill(may_drop.begin() + begin, may_drop.begin() + end, true);
    }
  }

  /// Returns the lines that are sure to take part in git's search.
  std::vector<const LineClass*> undroppable_lines() const {
    std::vector<const LineClass*> undroppable;
    for (int line = 0; line < size(); ++line) {
      if (!is_new(line) && !may_drop[line]) undroppable.push_back(classes[line]);
    }
    return undroppable;
  }

  std::string_view text;
  int side;
  std::vector<const LineClass*> classes;
  std::vector<std::size_t> starts;  ///< One more gives the end.
  std::vector<bool> may_drop;
};

/// Returns how many lines the two can keep in order, by Myers's greedy method, or nothing if their shortest
/// diff is longer than `longest_sure_diff`.
std::optional<int> most_kept(const std::vector<const LineClass*>& one,
                             const std::vector<const LineClass*>& other) {
  const auto size = static_cast<int>(one.size());
  const auto other_size = static_cast<int>(other.size());
  // For each diagonal, this is how far into `one` a diff of the present length can get.
  std::vector<int> furthest(2 * longest_sure_diff + 3);
  const auto on = [&](int diagonal) -> int& { return furthest[diagonal + longest_sure_diff + 1]; };
  for (int length = 0; length <= longest_sure_diff; ++length) {
    for (int diagonal = -length; diagonal <= length; diagonal += 2) {
      const bool inserts = diagonal == -length || (diagonal != length && on(diagonal - 1) < on(diagonal + 1));
      int at = inserts ? on(diagonal + 1) : on(diagonal - 1) + 1;
      while (at < size && at - diagonal < other_size && one[at] == other[at - diagonal]) ++at;
      if (at >= size && at - diagonal >= other_size) return (size + other_size - length) / 2;
      on(diagonal) = at;
    }
  }
  return std::nullopt;
}

/// Returns how many lines both files have, in any order.
int lines_in_common(const TrimmedFile& one) {
  int common = 0;
  for (int line = 0; line < one.size(); ++line) {
    const LineClass& same = *one.classes[line];
    // Each class counts once, at its last line.
    if (same.last_lines[0] == line) common += std::min(same.counts[0], same.counts[1]);
  }
  return common;
}

/// Counts the lines of both files that the other has nowhere, not even among those set aside. They take no
/// step of git's search.
int lines_found_nowhere(const TrimmedFile& one, const TrimmedFile& other, LineClasses& classes,
                        std::array<std::string_view, 2> set_aside) {
  for (const std::string_view lines : set_aside)
    for_each_line(lines, [&](std::size_t, std::uint64_t hash) { classes.of(hash).lies_outside = true; });
  int count = 0;
  for (const TrimmedFile* file : {&one, &other}) {
    for (int line = 0; line < file->size(); ++line)
      count += file->is_new(line) && !file->classes[line]->lies_outside ? 1 : 0;
  }
  return count;
}

/// Lines from `begin` to before `end`.
struct SureLines {
  int begin = 0;
  int end = 0;
};

/// Returns for each file the ranges of lines that git is sure to keep, if it gives up at most `slack` lines.
/// They are in order in both files, as any two of them are both kept.
std::array<std::vector<SureLines>, 2> sure_lines(const TrimmedFile& one, const TrimmedFile& other,
                                                 std::size_t slack) {
  const auto is_unique = [&](int line) { return one.classes[line]->counts == std::array{1, 1}; };
  std::array<std::vector<SureLines>, 2> sure;
  for (int line = 0; line < one.size();) {
    // A line that each file has once pins the two files to each other. Follow them while they agree.
    const int shift = one.classes[line]->last_lines[1] - line;
    const auto is_shared = [&] {
      return line < one.size() && line + shift < other.size() &&
             one.classes[line] == other.classes[line + shift] && !one.may_drop[line] &&
             !other.may_drop[line + shift];
    };
    if (!is_unique(line) || !is_shared()) {
      ++line;
      continue;
    }
    std::vector<int> unique;
    for (; is_shared(); ++line) {
      if (is_unique(line)) unique.push_back(line);
    }
    // git may give up `slack` of the unique lines at either end of the range.
    if (unique.size() <= 2 * slack) continue;
    const SureLines lines{unique[slack], unique[unique.size() - 1 - slack] + 1};
    sure[0].push_back(lines);
    sure[1].push_back({lines.begin + shift, lines.end + shift});
  }
  return sure;
}

bool has_match(std::string_view lines, const Matcher& matcher) {
  return !contenders_in(lines, matcher, Quota::one_match()).empty();
}

/// Returns whether a line of the file matches that lies outside the sure ranges.
bool matches_beside(std::vector<SureLines> sure, const TrimmedFile& file, const Matcher& matcher) {
  sure.push_back({file.size(), file.size()});
  std::size_t begin = 0;
  for (const SureLines next : sure) {
    if (has_match(file.text.substr(begin, file.starts[next.begin] - begin), matcher)) return true;
    begin = file.starts[next.end];
  }
  return false;
}

}  // namespace

bool diff_keeps_matching_lines(std::string_view before, std::string_view after, const Matcher& matcher) {
  // The matcher takes a last line for the same with an LF and without.
  const auto unended_line_of = [](std::string_view text) { return text.substr(text.rfind('\n') + 1); };
  const std::string_view old_unended = unended_line_of(before);
  const std::string_view new_unended = unended_line_of(after);
  if (old_unended != new_unended && (has_match(old_unended, matcher) || has_match(new_unended, matcher)))
    return false;

  // Set aside the whole lines that both files start with, and then those that both end with.
  const std::string_view start =
      before.substr(0, before.substr(0, common_prefix(before, after)).rfind('\n') + 1);
  before.remove_prefix(start.size());
  after.remove_prefix(start.size());
  const std::string_view shared_end = before.substr(before.size() - common_suffix(before, after));
  const std::string_view end = shared_end.substr(std::min(shared_end.find('\n'), shared_end.size() - 1) + 1);
  before.remove_suffix(end.size());
  after.remove_suffix(end.size());
  if (!has_match(before, matcher) && !has_match(after, matcher)) return true;

  LineClasses classes(count_lines(before) + count_lines(after) + 2);
  TrimmedFile one(before, 0, classes);
  TrimmedFile other(after, 1, classes);
  one.find_what_may_be_dropped();
  other.find_what_may_be_dropped();
  const std::optional<int> kept = most_kept(one.undroppable_lines(), other.undroppable_lines());
  if (!kept) return false;
  // git's own diff is at most this long. Where it may take short cuts, nothing is sure.
  const int length = one.size() + other.size() - 2 * *kept;
  if (length > longest_sure_diff &&
      length - lines_found_nowhere(one, other, classes, {start, end}) > longest_sure_diff)
    return false;
  const int slack = lines_in_common(one) - *kept;
  if (slack == 0) return true;
  const auto sure = sure_lines(one, other, static_cast<std::size_t>(slack));
  return !matches_beside(sure[0], one, matcher) && !matches_beside(sure[1], other, matcher);
}

}  // namespace stoa::git
