// Every byte of a version lies in one of its hunks, or in a run from a parent. A range is read by splitting
// it along those: to read "int total = 7;" where only the 7 is new, the hunk has the whole line, while the
// line after it is asked of the parent, and so on up.
//
// Parents have smaller ids, so taking the largest id first visits each ancestor once for all its fragments.
// The cost is a few steps for each ancestor (wanted_bytes.hpp), of which a checkpoint allows at most the
// version's chain.
//
// A long line that many versions have edited, as in a minified file, lies in thousands of pieces, each far up
// the chain. Once the walks to its pieces have cost as much as the whole text would, that is read and kept.
// The next version then takes each of its runs from there, in one step.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <stoa/segments.hpp>
#include <stoa/text.hpp>

#include "base/lru_cache.hpp"
#include "engine/segment/segment_reader.hpp"
#include "engine/segment/wanted_bytes.hpp"
#include "engine/segment/waypoints.hpp"
#include "engine/tunables.hpp"

namespace stoa {

/// Reads any part of any version, by following runs up to the version that stored the bytes. The lines
/// around an edit are stored with it, so reading them follows no run. For one thread; the segments must
/// outlive it, and not change.
class TextReader {
 public:
  explicit TextReader(const SegmentSet& segments);

  const SegmentSet& segments() const { return segments_; }
  Record record(VersionId version) { return segment_of(version).record(version); }

  /// Appends the bytes of [begin, end), which lies within the version.
  void read(VersionId version, Offset begin, Offset end, std::string& out);
  /// Returns the bytes of several ranges, which must be in order and apart.
  std::string read(VersionId version, std::span<const ByteRange> ranges);
  /// Returns the bytes of [begin, end), which are valid until the next call of any member.
  std::string_view view(VersionId version, Offset begin, Offset end);
  /// The whole text. The last few are kept, which makes their children and parents quick to read.
  std::shared_ptr<const Text> text(VersionId version);

  void keep_texts_up_to(std::size_t bytes) { texts_.set_budget(bytes); }

  /// The line of a position, from 0.
  std::uint32_t line_at(VersionId version, Offset position);
  /// The start of the line that holds `position`, and the end of it after its LF.
  Offset line_start(VersionId version, Offset position);
  Offset line_end(VersionId version, Offset position);

  /// Drops the blocks that it has kept, so that their memory serves again.
  void forget() {
    last_piece_ = {};
    blocks_.forget();
  }

 private:
  /// Stored bytes around a position, valid until the next read.
  struct Piece {
    std::string_view bytes;
    Offset at = 0;            // The position's index in `bytes`.
    std::uint32_t steps = 0;  // How many versions were visited to find it.
  };
  /// The last piece that was found. A line is asked for its start, its end, its number and its bytes, and
  /// this saves all walks but the first.
  struct FoundPiece {
    VersionId version{};
    Offset offset = 0;  // Its bytes start here in the version.
    std::string_view bytes;
    const char* block = nullptr;
    std::uint32_t block_line = 0;  // Add the line breaks from the block's start to a byte to get its line.
  };

  const SegmentReader& segment_of(VersionId version) {
    if (last_segment_ == nullptr || !last_segment_->holds(version))
      last_segment_ = &segments_.segment_of(version).reader();
    return *last_segment_;
  }
  /// Sets `last_piece_`, and returns how many versions it visited.
  std::uint32_t find_piece(VersionId version, Offset position);
  std::optional<std::string_view> in_last_piece(VersionId version, Offset begin, Offset end) const;
  Piece piece_at(VersionId version, Offset position);
  /// Returns whether to read the whole version, for a line that goes on after so many bytes and steps.
  bool prefers_whole_text(VersionId version, Offset bytes, std::uint64_t steps);
  void gather(VersionId version, std::span<const Fragment> fragments);
  void resolve(VersionId version);
  void copy_stored(VersionId version, const Hunk& hunk, Fragment fragment);
  std::vector<Fragment> copy_from_kept_child(VersionId version, std::span<char> bytes);

  const SegmentSet& segments_;
  BlockCache blocks_;
  const SegmentReader* last_segment_ = nullptr;
  FoundPiece last_piece_;
  std::string viewed_;
  Waypoints waypoints_;
  // These four serve gather(), and are kept only to save allocations.
  WantedBytes wanted_;
  std::vector<Strip> strips_;     // They are of the version whose turn it is.
  std::vector<Strip> passed_on_;  // That version leaves these to its parents.
  std::vector<Strip> waiting_;    // It is a heap of those that have left the main line of parents.
  LruCache<VersionId, std::shared_ptr<const Text>> texts_{tunables::text_cache_bytes};
};

}  // namespace stoa
