#include "gitbridge/diff/wrapping.hpp"

#include <algorithm>

#include "base/strings.hpp"

namespace stoa::git {
namespace {

/// A rewrapping is looked for this many lines after the last one, or after the same share of the change.
constexpr std::uint32_t furthest_start = 60;
/// Shorter texts are equal by chance.
constexpr Offset shortest_rewrapping = 6;

void append_words(std::string_view line, std::string& text) {
  std::ranges::copy_if(line, std::back_inserter(text),
                       [](char byte) { return static_cast<unsigned char>(byte) > ' ' && byte != ','; });
}

/// Lines without all that wrapping may change.
struct Squeezed {
  std::string text;
  std::vector<Offset> starts;  ///< The last is the end of the text.

  Squeezed(const FileLines& file, Interval lines) {
    bool may_be_in_comment = true;
    for (std::uint32_t number = lines.begin; number < lines.end; ++number) {
      starts.push_back(static_cast<Offset>(text.size()));
      std::string_view line = without_margins(file.line(number));
      // Elsewhere a line that starts with a star goes on with a product.
      const bool has_star = may_be_in_comment && line.starts_with("* ");
      const bool has_mark = has_star || line.starts_with("//") || line.starts_with("# ");
      may_be_in_comment = has_star || line == "*" || line.starts_with("/*");
      if (has_mark) line.remove_prefix(std::min(line.find_first_not_of("/#*"), line.size()));
      if (line.ends_with('\\')) line.remove_suffix(1);
      append_words(line, text);
    }
    starts.push_back(static_cast<Offset>(text.size()));
  }

  std::uint32_t lines() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  bool is_empty(std::uint32_t line) const { return starts[line] == starts[line + 1]; }
};

/// Returns the fewest lines from these two on that have the same text. They are none if there are no such.
LineBlock equal_lines_from(const Squeezed& one, std::uint32_t left, const Squeezed& other,
                           std::uint32_t right) {
  const Offset common = common_prefix(std::string_view(one.text).substr(one.starts[left]),
                                      std::string_view(other.text).substr(other.starts[right]));
  for (LineBlock block{{{left, left + 1}, {right, right + 1}}};
       block[0].end <= one.lines() && block[1].end <= other.lines();) {
    const Offset own = one.starts[block[0].end] - one.starts[left];
    const Offset others = other.starts[block[1].end] - other.starts[right];
    if (std::max(own, others) > common) break;
    if (own == others) return own >= shortest_rewrapping ? block : LineBlock{};
    ++block[own < others ? 0 : 1].end;
  }
  return {};
}

}  // namespace

Rewrappings::Rewrappings(const FilePair& pair, const LineBlock& change) : change_(change) {
  const std::uint32_t old_lines = change[old_side].size();
  const std::uint32_t new_lines = change[new_side].size();
  if (old_lines == 0 || new_lines == 0 || old_lines + new_lines == 2) return;
  const std::array<Squeezed, 2> sides = {Squeezed(*pair.half(old_side).lines, change[old_side]),
                                         Squeezed(*pair.half(new_side).lines, change[new_side])};
  const auto take = [&](const LineBlock& block, Side side) {
    const std::vector<Offset>& others = sides[opposite(side)].starts;
    const Interval other = block[opposite(side)];
    const Offset shift = others[other.begin] - sides[side].starts[block[side].begin];
    const auto line_with = [&](Offset position) {
      const auto after =
          std::upper_bound(others.begin() + other.begin, others.begin() + other.end, position + shift);
      return change[opposite(side)].begin + static_cast<std::uint32_t>(after - others.begin() - 1);
    };
    pieces_[side].resize(change[side].size());
    for (std::uint32_t line = block[side].begin; line < block[side].end; ++line) {
      if (sides[side].is_empty(line)) continue;
      pieces_[side][line] = {line_with(sides[side].starts[line]),
                             line_with(sides[side].starts[line + 1] - 1) + 1};
    }
  };
  std::uint32_t next_right = 0;
  for (std::uint32_t left = 0; left < old_lines; ++left) {
    if (sides[old_side].is_empty(left)) continue;
    const auto middle = static_cast<std::uint32_t>(std::uint64_t{left} * new_lines / old_lines);
    const std::uint32_t first = std::max(next_right, middle - std::min(middle, 4 * furthest_start));
    for (std::uint32_t right = first; right < std::min(new_lines, std::max(first, middle) + furthest_start);
         ++right) {
      if (sides[new_side].is_empty(right)) continue;
      const LineBlock block = equal_lines_from(sides[old_side], left, sides[new_side], right);
      // One line for one is an edit of its commas.
      if (block[old_side].size() + block[new_side].size() <= 2) continue;
      for (const Side side : {old_side, new_side}) take(block, side);
      left = block[old_side].end - 1;
      next_right = block[new_side].end;
      break;
    }
  }
}

Interval Rewrappings::pieces_of(Side side, std::uint32_t line) const {
  return pieces_[side].empty() ? Interval{} : pieces_[side][line - change_[side].begin];
}

bool holds_text_of(const FileLines& file, Interval lines, std::string_view line) {
  std::string all;
  for (std::uint32_t number = lines.begin; number < lines.end; ++number) append_words(file.line(number), all);
  std::string own;
  append_words(line, own);
  return all.find(own) != std::string::npos;
}

std::string without_wrapping(const FileLines& file, Interval lines) { return Squeezed(file, lines).text; }

}  // namespace stoa::git
