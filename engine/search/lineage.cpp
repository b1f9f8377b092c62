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

/// Returns the line's copy in a child, unless that has none or several.
std::optional<LineCopy> in_child(const LineCopy& line, bool has_line_break, const Record& child) {
  std::optional<LineCopy> found;
  for (std::uint32_t number = 0; number < child.runs(); ++number) {
    const ByteRange source = child.source_of(number);
    if (source.begin > line.begin || source.end < line.end) continue;
    const StoredRun run = child.run(number);
    if (run.parent != line.version || !carries(run, run.parent_offset, line, has_line_break)) continue;
    if (found) return std::nullopt;
    const Offset shift = run.offset - run.parent_offset;
    found = {child.id(), line.begin + shift, line.end + shift,
             line.line + static_cast<std::uint32_t>(run.line_shift)};
  }
  return found;
}

/// Returns the line from which this one was copied, if the runs of its version copy that just once.
std::optional<LineCopy> in_parent(const LineCopy& line, bool has_line_break, const Record& own) {
  const std::uint32_t number = own.first_run_after(line.begin);
  if (number == own.runs()) return std::nullopt;
  const StoredRun run = own.run(number);
  if (!carries(run, run.offset, line, has_line_break)) return std::nullopt;
  const Offset shift = run.offset - run.parent_offset;
  const LineCopy source{run.parent, line.begin - shift, line.end - shift,
                        line.line - static_cast<std::uint32_t>(run.line_shift)};
  return in_child(source, has_line_break, own) ? std::optional(source) : std::nullopt;
}

}  // namespace

std::vector<LineRun> stored_runs(const SegmentSet& segments, VersionId version) {
  const Record record = segments.segment_of(version).reader().record(version);
  std::vector<LineRun> runs;
  runs.reserve(record.runs());
  for (std::uint32_t number = 0; number < record.runs(); ++number) {
    const StoredRun run = record.run(number);
    runs.push_back({{run.offset, run.length, run.parent, run.parent_offset},
                    run.line_shift,
                    run.starts_line,
                    run.ends_text});
  }
  return runs;
}

std::vector<VersionId> children_of(const SegmentSet& segments, VersionId version) {
  std::vector<VersionId> children;
  for (const Segment& segment : segments.all().subspan(segments.index_of(version)))
    segment.reader().children_of(version, children);
  return children;
}

std::vector<LineCopy> copies_of(const SegmentSet& segments, const LineCopy& line, bool has_line_break,
                                const std::function<bool(const LineCopy&)>& enters) {
  std::vector<LineCopy> copies = {line};
  std::vector<bool> came_from_parent = {false};
  const auto add = [&](const std::optional<LineCopy>& copy, bool from_parent) {
    if (!copy || !enters(*copy)) return;
    copies.push_back(*copy);
    came_from_parent.push_back(from_parent);
  };
  for (std::size_t next = 0; next < copies.size(); ++next) {
    const LineCopy copy = copies[next];
    // A line has one source, so there is none to look for if that is how it was found.
    if (!came_from_parent[next])
      add(in_parent(copy, has_line_break, segments.segment_of(copy.version).reader().record(copy.version)),
          /*from_parent=*/false);
    for (const VersionId child : children_of(segments, copy.version))
      add(in_child(copy, has_line_break, segments.segment_of(child).reader().record(child)),
          /*from_parent=*/true);
  }
  return copies;
}

}  // namespace stoa
