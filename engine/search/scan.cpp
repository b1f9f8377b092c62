#include "engine/search/scan.hpp"

#include <algorithm>

#include "engine/search/verdict.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Returns the lines of a version that are not plain copies of a parent's lines, as sorted ranges of whole
/// lines.
std::vector<ByteRange> changed_lines(TextReader& reader, VersionId version) {
  const Layout layout = reader.record(version).layout();
  std::vector<ByteRange> changed;
  for (const ByteRange range : layout.owned_ranges()) {
    // If the next run starts within a line of either text, the line on which it starts has changed too.
    const auto next = first_ending_after(layout.runs, range.end);
    const bool splits_line = next != layout.runs.end() && !next->starts_line;
    // Where nothing is owned, the lines on both sides of the edit are new neighbours.
    const Offset first = range.begin - (range.begin == range.end && range.begin > 0 ? 1 : 0);
    const Offset last = splits_line || range.end == 0 ? range.end : range.end - 1;
    const Offset covered = changed.empty() ? 0 : changed.back().end;
    if (last < covered) continue;
    const Offset begin = first < covered ? covered : reader.line_start(version, first);
    if (changed.empty() || begin > covered) changed.push_back({begin, begin});
    changed.back().end = reader.line_end(version, last);
  }
  return changed;
}

/// Returns whether the text around an edit cannot tell which matches the edit touches.
bool scans_whole_versions(Reach reach) {
  return reach.kind == Reach::Kind::whole_text || reach.kind == Reach::Kind::from_candidate;
}

/// Appends a leaf for each of the lines that has a match. It reads about 256 KiB at a time, to bound the
/// memory.
void scan_lines(TextReader& reader, const Matcher& matcher, VersionId version, ByteRange lines,
                std::vector<Leaf>& found) {
  const auto part_bytes =
      static_cast<Offset>(std::max<std::uint64_t>(256 << 10, usual_bytes(matcher.reach())));
  const bool varies = matcher.reach().kind == Reach::Kind::varying;
  for (ByteRange part{lines.begin, lines.begin}; part.end < lines.end;) {
    part = {part.end,
            lines.end - part.end > part_bytes ? reader.line_end(version, part.end + part_bytes) : lines.end};
    const Region region = read_region(reader, version, part, matcher, UINT64_MAX).value();
    const auto last_byte = static_cast<Offset>(region.bytes.size() - 1);
    std::size_t next_line = 0;
    for (const Match& match : contenders_in(region.bytes, matcher, Quota::one_match())) {
      // A match hides those that start inside it, which an edit elsewhere may bring to light.
      const Offset last = match.offset + (varies && match.length > 0 ? match.length - 1 : 0);
      for (std::size_t at = std::max<std::size_t>(match.offset, next_line); at <= last; at = next_line) {
        next_line = std::min(region.bytes.find('\n', at), region.bytes.size()) + 1;
        found.push_back({version, region.begin + std::min(static_cast<Offset>(at), last_byte)});
      }
    }
  }
}

}  // namespace

bool is_cheaper_to_scan(const SegmentSet& segments, const Candidates& candidates, Reach reach) {
  // A scan reads the whole reach on both sides of every edit.
  constexpr std::uint64_t usual_edit = 100;
  // Below this many leaves the difference is too small to feel.
  constexpr std::uint64_t few = 20'000;
  if (scans_whole_versions(reach)) return candidates.everything;
  std::uint64_t stored = 0;
  for (const Segment& segment : segments.all()) stored += segment.reader().text().size();
  const std::uint64_t scanned = stored * (1 + 2 * usual_bytes(reach) / usual_edit);
  return candidates.everything ||
         candidates.count > std::max(few, scanned / tunables::bytes_scanned_per_leaf);
}

// Children have higher ids, so going down from the last version meets all of them before their parents.
std::vector<VersionId> wanted_with_ancestors(const SegmentSet& segments,
                                             const std::function<bool(VersionId)>& wants) {
  std::vector<VersionId> found;
  std::vector<bool> has_wanted_child(raw(segments.next_id()));
  for (auto segment = segments.all().rbegin(); segment != segments.all().rend(); ++segment) {
    for (std::uint32_t after = raw(segment->end()); after > raw(segment->begin()); --after) {
      const VersionId version{after - 1};
      if (!has_wanted_child[raw(version)] && !wants(version)) continue;
      found.push_back(version);
      const Record record = segment->reader().record(version);
      for (std::uint32_t run = 0; run < record.runs(); ++run) {
        if (record.parent_of(run) < version) has_wanted_child[raw(record.parent_of(run))] = true;
      }
    }
  }
  std::ranges::reverse(found);
  return found;
}

LeafSource scanned_leaves(TextReader& reader, const Matcher& matcher, std::size_t segment,
                          std::optional<std::span<const VersionId>> only) {
  const Segment& scanned = reader.segments().all()[segment];
  return [&reader, &matcher, only, next = scanned.begin(), end = scanned.end()]() mutable {
    std::vector<Leaf> found;
    for (; next < end && found.empty(); next = successor(next)) {
      if (only && !std::ranges::binary_search(*only, next)) continue;
      if (!scans_whole_versions(matcher.reach())) {
        for (const ByteRange lines : changed_lines(reader, next))
          scan_lines(reader, matcher, next, lines, found);
      } else if (reader.record(next).size() > 0) {
        found.push_back({next, 0});
      }
    }
    return found;
  };
}

}  // namespace stoa
