#include "gitbridge/diff/file_pair.hpp"

#include <algorithm>
#include <utility>

#include "base/strings.hpp"

namespace stoa::git {
namespace {

/// With more gaps than this, reading both texts whole costs less than finding each.
constexpr std::size_t most_read_gaps = 48;
/// A block slides over at most this many lines.
constexpr std::uint32_t longest_slide = 3;

std::uint32_t lines_in_block(std::string_view bytes) {
  return count_lines(bytes) + (bytes.empty() || bytes.ends_with('\n') ? 0 : 1);
}

}  // namespace

/// The whole lines between two common parts.
struct FilePair::Gap {
  std::array<ByteRange, 2> bytes;
  ByteRange lost;  ///< These old bytes lie in neither part. Those around them are the new side's too.
  std::int32_t line_shift = 0;       ///< It is that of the part before.
  std::array<Offset, 2> firm_end{};  ///< That part carries the lines up to here.
  LineBlock lines{};
};

FilePair::FilePair(Half before, Half after, const CommonParts& parts)
    : halves_{std::move(before), std::move(after)} {
  if (!halves_[old_side].lines || !halves_[new_side].lines) {
    const auto all_of = [](const Half& half) { return Interval{0, half.lines ? half.lines->size() : 0}; };
    changes_.push_back({all_of(halves_[old_side]), all_of(halves_[new_side])});
    return;
  }
  if (halves_[old_side].blob == halves_[new_side].blob) return;
  if (parts.all().empty() || parts.all().size() > most_read_gaps) {
    for (const Half& half : halves_) half.lines->bytes();
  }
  std::vector<Gap> gaps = gaps_between(parts);
  read_gaps(gaps);
  for (const Gap& gap : gaps) {
    const std::size_t known = changes_.size();
    diff_lines(*halves_[old_side].lines, *halves_[new_side].lines, gap.lines, changes_);
    if (changes_.size() == known + 1) slide_last_change(gap);
  }
}

std::vector<FilePair::Gap> FilePair::gaps_between(const CommonParts& parts) const {
  const FileLines& now = *halves_[new_side].lines;
  std::vector<Gap> gaps(1);
  Offset begin = 0;
  for (const CommonParts::Part& part : parts.all()) {
    // A long line can hold thousands of parts, and its end is looked for only once.
    if (part.begin[new_side] >= begin)
      begin = part.starts_line ? part.begin[new_side] : now.line_end(part.begin[new_side]);
    if (begin >= part.end(new_side)) continue;
    const Offset end = part.ends_text ? part.end(new_side) : now.line_start(part.end(new_side));
    if (begin >= end) continue;
    const Offset shift = part.begin[old_side] - part.begin[new_side];
    gaps.back().bytes[old_side].end = begin + shift;
    gaps.back().bytes[new_side].end = begin;
    gaps.back().lost.end = part.begin[old_side];
    gaps.push_back({.bytes = {{{end + shift}, {end}}},
                    .lost = {part.end(old_side)},
                    .line_shift = part.line_shift,
                    .firm_end = {part.begin[old_side] + part.firm, part.begin[new_side] + part.firm}});
  }
  for (const Side side : {old_side, new_side})
    gaps.back().bytes[side].end = halves_[side].lines->byte_count();
  gaps.back().lost.end = gaps.back().bytes[old_side].end;
  std::erase_if(gaps, [](const Gap& gap) {
    return std::ranges::all_of(gap.bytes, [](ByteRange range) { return range.begin == range.end; });
  });
  return gaps;
}

void FilePair::read_gaps(std::vector<Gap>& gaps) const {
  const FileLines& old = *halves_[old_side].lines;
  const FileLines& now = *halves_[new_side].lines;
  std::vector<ByteRange> new_ranges;
  std::vector<ByteRange> lost_ranges;
  for (const Gap& gap : gaps) {
    new_ranges.push_back(gap.bytes[new_side]);
    lost_ranges.push_back(gap.lost);
  }
  const std::string all_new = now.read(new_ranges);
  const std::string all_lost = old.read(lost_ranges);
  const auto take = [](std::string_view& bytes, ByteRange range) {
    const std::string_view taken = bytes.substr(0, range.end - range.begin);
    bytes.remove_prefix(taken.size());
    return taken;
  };
  std::string_view new_rest = all_new;
  std::string_view lost_rest = all_lost;
  for (Gap& gap : gaps) {
    const auto [old_range, new_range] = gap.bytes;
    const std::string_view new_bytes = take(new_rest, new_range);
    std::string old_bytes(new_bytes.substr(0, gap.lost.begin - old_range.begin));
    old_bytes += take(lost_rest, gap.lost);
    old_bytes += new_bytes.substr(new_bytes.size() - (old_range.end - gap.lost.end));
    // The line break before a gap is stored with it, and its first line may not be.
    const std::uint32_t new_line = new_range.begin == 0 ? 0 : now.line_at(new_range.begin - 1) + 1;
    const std::uint32_t old_line = new_line - static_cast<std::uint32_t>(gap.line_shift);
    gap.lines = {
        {{old_line, old_line + lines_in_block(old_bytes)}, {new_line, new_line + lines_in_block(new_bytes)}}};
    old.add_window(old_line, old_range.begin, std::move(old_bytes));
    now.add_window(new_line, new_range.begin, std::string(new_bytes));
  }
}

// If a function is put before another, and both start with the same line, it is ambiguous which of the two is
// new. A block that ends in a blank line and those shared lines is moved up, so that it ends in the blank
// one.
void FilePair::slide_last_change(const Gap& gap) {
  LineBlock& change = changes_.back();
  if (change[old_side].size() > 0 && change[new_side].size() > 0) return;
  const Side side = change[old_side].size() > 0 ? old_side : new_side;
  const FileLines& lines = *halves_[side].lines;
  const Interval block = change[side];
  std::uint32_t distance = 0;
  while (distance < block.size() && lines.key(block.end - 1 - distance) != blank_key) ++distance;
  const std::uint32_t floor = changes_.size() > 1 ? changes_[changes_.size() - 2][side].end + 1 : 0;
  if (distance == 0 || distance > longest_slide || distance == block.size() || block.begin < floor + distance)
    return;
  for (std::uint32_t back = 1; back <= distance; ++back) {
    if (lines.line(block.begin - back) != lines.line(block.end - back)) return;
  }
  if (lines.start(block.begin - distance + 1) <= gap.firm_end[side]) return;
  for (Interval& half : change) half = {half.begin - distance, half.end - distance};
}

const LineBlock* FilePair::change_at(Side side, std::uint32_t line) const {
  const auto found =
      std::ranges::upper_bound(changes_, line, {}, [&](const LineBlock& change) { return change[side].end; });
  return found != changes_.end() && (*found)[side].contains(line) ? &*found : nullptr;
}

std::optional<std::uint32_t> FilePair::partner(Side side, std::uint32_t line) const {
  const auto after = std::ranges::upper_bound(changes_, line, {},
                                              [&](const LineBlock& change) { return change[side].begin; });
  if (after == changes_.begin()) return line;
  const LineBlock& change = *std::prev(after);
  if (line < change[side].end) return std::nullopt;
  return change[opposite(side)].end + (line - change[side].end);
}

const std::vector<std::uint32_t>& FilePair::unpaired(Side side) const {
  std::optional<std::vector<std::uint32_t>>& lines = unpaired_[side];
  if (lines) return *lines;
  lines.emplace();
  for (const LineBlock& change : changes_) {
    for (std::uint32_t line = change[side].begin; line < change[side].end; ++line) {
      if (halves_[side].lines->key(line) != blank_key) lines->push_back(line);
    }
  }
  return *lines;
}

std::span<const std::uint32_t> FilePair::unpaired_with(Side side, std::uint64_t key) const {
  const auto key_of = [&](std::uint32_t line) { return halves_[side].lines->key(line); };
  std::vector<std::uint32_t>& lines = by_key_[side];
  if (lines.empty()) {
    lines = unpaired(side);
    std::ranges::stable_sort(lines, {}, key_of);
  }
  return {std::ranges::lower_bound(lines, key, {}, key_of), std::ranges::upper_bound(lines, key, {}, key_of)};
}

}  // namespace stoa::git
