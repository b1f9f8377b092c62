// The stored form of a suffix tree of alignment. <stoa/builder.hpp> makes segments, and <stoa/search.hpp>
// searches them. Where their bytes are kept is the caller's concern.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

/// A number that the caller attaches to a version. It stays when a merge gives the version another id.
using Label = std::uint32_t;

struct SegmentFigures {
  std::uint64_t versions = 0;
  std::uint64_t text_bytes = 0;  ///< The sum of their sizes is the leaves of a generalized suffix tree.
  std::uint64_t leaves = 0;
  /// The entries of the stored suffix array: the leaves, and the bytes after them that complete their labels.
  std::uint64_t slots = 0;
  std::uint64_t file_bytes = 0;

  SegmentFigures& operator+=(const SegmentFigures& other);
};

class SegmentReader;

/// The tree of a range of versions, with their alignments and text. It never changes, copies are cheap, and
/// any number of threads may read it. A page's checksum is verified when the page is first used.
class Segment {
 public:
  /// Takes the bytes that a builder gave. Throws Error (damaged_index).
  explicit Segment(std::string bytes);
  /// Maps a file of such bytes. Returns nothing if there is no such file. Throws Error (io or damaged_index).
  static std::optional<Segment> open(const std::filesystem::path& path);

  /// Its versions have the ids from begin() up to end().
  VersionId begin() const;
  VersionId end() const;
  SegmentFigures figures() const;
  /// Returns a hash of its bytes.
  std::uint64_t identity() const;
  /// Verifies all checksums now. Throws Error (damaged_index).
  void verify() const;

  /// Returns the reader, which only the library can use.
  const SegmentReader& reader() const { return *reader_; }

 private:
  explicit Segment(std::shared_ptr<const SegmentReader> reader) : reader_(std::move(reader)) {}

  std::shared_ptr<const SegmentReader> reader_;
};

/// The segments of one index, in the order of their versions. Ids between two segments may be unused. A
/// segment may share the leaves and text of those before it, so only the last ones can be taken away.
class SegmentSet {
 public:
  /// Puts a segment where it belongs. Throws Error (damaged_index) if it does not fit among the others.
  void add(Segment segment);
  /// Keeps only the first `count` segments.
  void truncate(std::size_t count);

  std::span<const Segment> all() const { return segments_; }
  /// Returns the first id after all versions.
  VersionId next_id() const { return segments_.empty() ? VersionId{} : segments_.back().end(); }
  /// Returns the depth limit that all its segments have, or nothing if there are none.
  std::optional<Offset> depth_limit() const;
  SegmentFigures figures() const;

  /// Returns the index in all() of the segment that holds a version. These three throw Error (damaged_index)
  /// if none does.
  std::size_t index_of(VersionId version) const;
  const Segment& segment_of(VersionId version) const { return segments_[index_of(version)]; }
  Label label_of(VersionId version) const;

 private:
  std::vector<Segment> segments_;
  std::vector<VersionId> ends_;
};

}  // namespace stoa
