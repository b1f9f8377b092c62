#include "gitbridge/story/patch.hpp"

#include <algorithm>

#include "gitbridge/diff/common_parts.hpp"
#include "gitbridge/diff/line_diff.hpp"

namespace stoa::git {
namespace {

constexpr std::uint32_t context_lines = 3;

/// Returns the changes between two texts, where white space counts too.
std::vector<LineBlock> exact_changes(const FileLines& old, const FileLines& now) {
  std::vector<LineBlock> loose;
  diff_lines(old, now, {{{0, old.size()}, {0, now.size()}}}, loose);
  loose.push_back({{{old.size(), old.size()}, {now.size(), now.size()}}});
  std::vector<LineBlock> changes;
  const auto add = [&](const LineBlock& block) {
    if (!changes.empty() && changes.back()[old_side].end == block[old_side].begin) {
      for (const Side side : {old_side, new_side}) changes.back()[side].end = block[side].end;
    } else if (block[old_side].size() + block[new_side].size() > 0) {
      changes.push_back(block);
    }
  };
  std::uint32_t left = 0;
  for (const LineBlock& block : loose) {
    for (std::uint32_t right = block[new_side].begin - (block[old_side].begin - left);
         left < block[old_side].begin; ++left, ++right) {
      if (old.line(left) != now.line(right)) add({{{left, left + 1}, {right, right + 1}}});
    }
    add(block);
    left = block[old_side].end;
  }
  return changes;
}

}  // namespace

std::string patch_of(const StoryEvent& event, FileReader& reader) {
  const bool removes = event.kind == StoryEvent::Kind::removed;
  const std::optional<LinePlace> before = removes ? event.place : event.earlier;
  const std::optional<LinePlace> after = removes ? std::nullopt : std::optional(event.place);
  const auto text_of = [&](const std::optional<LinePlace>& place) {
    return Text::of(place ? reader.show_all(*place) : "");
  };
  const FileLines old(text_of(before));
  const FileLines now(text_of(after));
  const std::vector<LineBlock> changes = exact_changes(old, now);
  std::string patch;
  const auto add_lines = [&](char mark, const FileLines& file, Interval lines) {
    for (std::uint32_t line = lines.begin; line < lines.end; ++line)
      patch.append(1, mark).append(file.line(line)) += '\n';
  };
  const auto numbers_of = [](const std::optional<LinePlace>& place, std::uint32_t begin, std::uint32_t end) {
    return place ? std::to_string(place->line + begin + 1) + ',' + std::to_string(end - begin) : "0,0";
  };
  for (auto first = changes.begin(); first != changes.end();) {
    auto last = first;
    while (std::next(last) != changes.end() &&
           (*std::next(last))[old_side].begin - (*last)[old_side].end <= 2 * context_lines)
      ++last;
    const std::uint32_t above = std::min((*first)[old_side].begin, context_lines);
    const std::uint32_t below = std::min(old.size() - (*last)[old_side].end, context_lines);
    patch += "@@ -" + numbers_of(before, (*first)[old_side].begin - above, (*last)[old_side].end + below) +
             " +" + numbers_of(after, (*first)[new_side].begin - above, (*last)[new_side].end + below) +
             " @@\n";
    std::uint32_t shown = (*first)[old_side].begin - above;
    for (; first <= last; ++first) {
      add_lines(' ', old, {shown, (*first)[old_side].begin});
      add_lines('-', old, (*first)[old_side]);
      add_lines('+', now, (*first)[new_side]);
      shown = (*first)[old_side].end;
    }
    add_lines(' ', old, {shown, shown + below});
  }
  return patch;
}

}  // namespace stoa::git
