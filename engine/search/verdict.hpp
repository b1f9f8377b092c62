// Confirming a candidate: the matcher's verdict on a line or a few, which holds wherever the text around it
// does.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/search.hpp>

#include "engine/segment/text_reader.hpp"

namespace stoa {

/// Whole lines of a version, with the matches that touch them.
class Verdict {
 public:
  struct Entry {
    std::int32_t offset = 0;  ///< This and `line` count from the verdict's first line.
    std::int32_t line = 0;
    MatchDetails details;
  };

  /// `region` must be whole lines, among them the verdict's own at [start, start + length). `matches` must
  /// lie in the region, and be sorted.
  Verdict(std::string_view region, Offset start, Offset length, const std::vector<Match>& matches);
  Verdict(const Verdict&) = delete;
  Verdict& operator=(const Verdict&) = delete;

  Offset length() const { return length_; }
  const std::vector<Entry>& matches() const { return matches_; }
  /// Returns how far before its own lines the text starts that it was made from.
  Offset behind() const { return behind_; }
  /// Returns whether the version must be read whole, because too many matches compete or the extent is too
  /// long.
  bool overflows() const { return overflows_; }
  std::size_t memory() const { return sizeof(Verdict) + excerpts_.size() + matches_.size() * sizeof(Entry); }

  /// Returns whether a run carries the verdict over, given that the verdict's line starts at `start` in the
  /// run's parent.
  bool survives(const StoredRun& run, Offset start) const {
    const Offset begin = start - behind_;
    if (begin < run.parent_offset || start + ahead_ > run.parent_offset + run.length) return false;
    if (begin == run.parent_offset && !run.starts_line) return false;
    return (!needs_start_ || run.offset == 0) && (!needs_end_ || run.ends_text);
  }

 private:
  friend std::shared_ptr<const Verdict> confirm(TextReader&, const Matcher&, Quota, VersionId, ByteRange);

  Offset length_;
  Offset behind_;  // The region extends this far before and after the start of the line.
  Offset ahead_;
  bool needs_start_ = false;  // More text before the region, or after it, could change the verdict.
  bool needs_end_ = false;
  bool overflows_ = false;
  std::string excerpts_;
  std::vector<Entry> matches_;
};

/// Whole lines of a version, widened by a matcher's reach.
struct Region {
  Offset begin = 0;
  std::string_view bytes;  ///< They are valid until the reader is used again.
  bool wanted_more_before = false;
  bool wanted_more_after = false;
};
/// Reads whole lines of a version together with the matcher's reach around them. Returns nothing if a reach
/// that varies goes further than `furthest` bytes on either side.
std::optional<Region> read_region(TextReader& reader, VersionId version, ByteRange lines,
                                  const Matcher& matcher, std::uint64_t furthest);

/// Returns about how many bytes a reach covers in each direction.
std::uint64_t usual_bytes(Reach reach);

/// Runs the matcher around `line`, which must be one or more whole lines of the version, and returns its
/// verdict.
std::shared_ptr<const Verdict> confirm(TextReader& reader, const Matcher& matcher, Quota quota,
                                       VersionId version, ByteRange line);

}  // namespace stoa
