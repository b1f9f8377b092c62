#include "gitbridge/diff/common_parts.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include <stoa/lineage.hpp>

namespace stoa::git {
namespace {

using Part = CommonParts::Part;

/// A shorter run may be an idiom that two unrelated places have. Comparing the lines tells better.
constexpr Offset shortest_part = 96;
/// A block slides over at most this many bytes.
constexpr Offset slide_margin = 64;

bool are_in_order(const Part& one, const Part& other) {
  return one.begin[old_side] < other.begin[old_side] && one.end(old_side) < other.end(old_side);
}

/// Drops the parts that are out of order with a longer one. They have moved, or are copies.
void keep_longest_in_order(std::vector<Part>& parts) {
  if (std::ranges::adjacent_find(parts, std::not_fn(are_in_order)) == parts.end()) return;
  std::vector<std::size_t> by_length(parts.size());
  std::iota(by_length.begin(), by_length.end(), 0);
  std::ranges::stable_sort(by_length, std::greater<>(),
                           [&](std::size_t index) { return parts[index].length; });
  std::set<std::size_t> kept;
  for (const std::size_t index : by_length) {
    const auto after = kept.upper_bound(index);
    if ((after == kept.end() || are_in_order(parts[index], parts[*after])) &&
        (after == kept.begin() || are_in_order(parts[*std::prev(after)], parts[index])))
      kept.insert(after, index);
  }
  std::vector<Part> in_order;
  in_order.reserve(kept.size());
  for (const std::size_t index : kept) in_order.push_back(parts[index]);
  parts = std::move(in_order);
}

/// Returns the parts that a version has from a parent, which is their old side.
std::vector<Part> parts_from(const SegmentSet& segments, VersionId parent, Offset parent_size,
                             VersionId version) {
  const std::vector<LineRun> runs = stored_runs(segments, version);
  std::vector<Part> parts;
  for (auto run = runs.begin(); run != runs.end(); ++run) {
    if (run->parent != parent) continue;
    if (std::uint64_t{run->parent_offset} + run->length > parent_size)
      throw_damaged("a run reaches past its parent's end");
    const bool starts_texts = run->offset == 0 && run->parent_offset == 0;
    if (run->length < shortest_part && !starts_texts && !run->ends_text) continue;
    const auto next = std::next(run);
    const bool may_slide =
        next != runs.end() && next->parent == parent &&
        (next->offset == run->end() || next->parent_offset <= run->parent_offset + run->length);
    Offset firm = run->length + (run->ends_text ? 1 : 0);
    if (may_slide) firm -= std::min(firm, slide_margin);
    parts.push_back({{run->parent_offset, run->offset},
                     run->length,
                     firm,
                     run->line_shift,
                     run->starts_line,
                     run->ends_text});
  }
  keep_longest_in_order(parts);
  // Runs are as long as can be, so two may share some bytes of the parent. The first keeps them.
  for (std::size_t next = 1; next < parts.size(); ++next) {
    Part& part = parts[next];
    if (part.begin[old_side] >= parts[next - 1].end(old_side)) continue;
    const Offset shared = parts[next - 1].end(old_side) - part.begin[old_side];
    for (Offset& begin : part.begin) begin += shared;
    part.length -= shared;
    part.firm -= std::min(part.firm, shared);
    part.starts_line = false;
  }
  return parts;
}

}  // namespace

CommonParts::CommonParts(const Snapshot& snapshot, BlobId before, BlobId after) {
  if (before == no_blob || after == no_blob) return;
  const BlobState old = snapshot.state.blob(before);
  const BlobState now = snapshot.state.blob(after);
  if (before == after) {
    // A file in UTF-16 is compared as UTF-8, which may be longer.
    parts_.push_back({.length = now.size(), .firm = UINT32_MAX, .starts_line = true, .ends_text = true});
    return;
  }
  for (const BlobState state : {old, now}) {
    if (!state.is_indexed() || state.kind() == BlobKind::utf16 ||
        state.size() > snapshot.state.header().max_file_size)
      return;
  }
  if (old.version() < now.version()) {
    parts_ = parts_from(snapshot.segments, old.version(), old.size(), now.version());
    return;
  }
  // A commit that undoes a change goes back to a version that the later one was aligned with.
  parts_ = parts_from(snapshot.segments, now.version(), now.size(), old.version());
  for (Part& part : parts_) {
    std::swap(part.begin[old_side], part.begin[new_side]);
    part.line_shift = -part.line_shift;
  }
}

Offset CommonParts::longest_gap(Side side, Offset size) const {
  Offset longest = 0;
  Offset reached = 0;
  for (const Part& part : parts_) {
    longest = std::max(longest, part.begin[side] - reached);
    reached = part.end(side);
  }
  return std::max(longest, size - reached);
}

std::optional<Passage> CommonParts::carry(Side side, const Passage& passage) const {
  const auto after =
      std::ranges::upper_bound(parts_, passage.begin, {}, [&](const Part& part) { return part.begin[side]; });
  if (after == parts_.begin() || !std::prev(after)->carries(side, passage)) return std::nullopt;
  return std::prev(after)->carried(side, passage);
}

std::optional<Passage> CommonParts::carry_loosely(Side side, const Passage& passage) const {
  const auto after =
      std::ranges::upper_bound(parts_, passage.begin, {}, [&](const Part& part) { return part.begin[side]; });
  if (after == parts_.begin()) return std::nullopt;
  Part part = *std::prev(after);
  part.firm = std::max(part.firm, part.length);
  return part.carries(side, passage) ? std::optional(part.carried(side, passage)) : std::nullopt;
}

}  // namespace stoa::git
