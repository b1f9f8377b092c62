#include <algorithm>
#include <optional>

#include <stoa/lineage.hpp>

#include "engine/segment/segment_reader.hpp"

namespace stoa {
namespace {

/// Returns whether a run that starts at `start` in the line's own version holds all of it, as a line of both
/// texts.
bool carries(const StoredRun& run, Offset start, const LineCopy& line, bool has_line_break) {
  return start <= line.begin && line.end - start <= run.length && (start < line.begin || run.starts_line) &&
         (has_line_break || run.ends_text);
}

/// Returns the line's copy in a child with these runs, unless it has none or several.
std::optional<LineCopy> in_child(const LineCopy& line, bool has_line_break, VersionId child,
                                 const std::vector<StoredRun>& runs) {
  std::optional<LineCopy> found;
  for (const StoredRun& run : runs) {
    if (run.parent != line.version || !carries(run, run.parent_offset, line, has_line_break)) continue;
    if (found) return std::nullopt;
    const Offset shift = run.offset - run.parent_offset;
    found = {child, line.begin + shift, line.end + shift,
             line.line + static_cast<std::uint32_t>(run.line_shift)};
  }
  return found;
}

/// Returns the line from which this one was copied, if its version's runs copy that just once.
std::optional<LineCopy> in_parent(const LineCopy& line, bool has_line_break,
                                  const std::vector<StoredRun>& runs) {
  const auto run = first_ending_after(runs, line.begin);
  if (run == runs.end() || !carries(*run, run->offset, line, has_line_break)) return std::nullopt;
  const Offset shift = run->offset - run->parent_offset;
  const LineCopy source{run->parent, line.begin - shift, line.end - shift,
                        line.line - static_cast<std::uint32_t>(run->line_shift)};
  return in_child(source, has_line_break, line.version, runs) ? std::optional(source) : std::nullopt;
}

}  // namespace

std::vector<LineCopy> copies_of(const SegmentSet& segments, const LineCopy& line, bool has_line_break,
                                const std::function<bool(const LineCopy&)>& enters) {
  std::vector<LineCopy> copies = {line};
  std::vector<bool> came_from_parent = {false};
  std::vector<StoredRun> runs;
  std::vector<VersionId> children;
  const auto add = [&](const std::optional<LineCopy>& copy, bool from_parent) {
    if (!copy || !enters(*copy)) return;
    copies.push_back(*copy);
    came_from_parent.push_back(from_parent);
  };
  for (std::size_t next = 0; next < copies.size(); ++next) {
    const LineCopy copy = copies[next];
    const std::span<const Segment> from_own = segments.all().subspan(segments.index_of(copy.version));
    // A line has one source, so there is none to look for if that is how it was found.
    if (!came_from_parent[next]) {
      from_own.front().reader().read_runs(copy.version, runs);
      add(in_parent(copy, has_line_break, runs), /*from_parent=*/false);
    }
    children.clear();
    for (const Segment& segment : from_own) segment.reader().children_of(copy.version, children);
    for (const VersionId child : children) {
      segments.segment_of(child).reader().read_runs(child, runs);
      add(in_child(copy, has_line_break, child, runs), /*from_parent=*/true);
    }
  }
  return copies;
}

}  // namespace stoa
