// Building segments:
//
//   SegmentSet segments;
//   Batch batch(segments, {}, [&](std::string bytes) { segments.add(Segment(std::move(bytes))); });
//   Builder builder(batch);
//   const Version first = builder.add({.text = Text::of(old_text)});
//   builder.add({.text = Text::of(new_text), .parents = {first}});
//   builder.flush();
//
// There are two ways in. *Growing* runs the paper's algorithm, and serves updates and small histories.
// *Bulk loading* keeps no tree in memory, and sorts the leaves at the end. Both write the same format.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <stoa/segments.hpp>
#include <stoa/text.hpp>

namespace stoa {

/// An indexed version with its text at hand, so that it can serve as a parent.
struct Version {
  VersionId id{};
  std::shared_ptr<const Text> text;
};

/// A version on its way in.
struct Addition {
  std::shared_ptr<const Text> text;
  std::vector<Version> parents;        ///< The likeliest should come first.
  std::optional<Alignment> alignment;  ///< It may name only those parents. Without one, the builder finds it.
  Label label = 0;
};

/// Says where an edit owns only the paper's α*, in place of all positions within the depth limit before it.
enum class Trimming {
  none,
  grown,  ///< Grown segments and merges are trimmed.
  all,    ///< So are segments that are loaded in bulk, which are then sorted twice.
};

/// These change size and speed, never an answer.
struct BuildOptions {
  /// No leaf lies deeper: from 1 to 256. Each edit costs up to one leaf less than this, and a longer pattern
  /// is found by its rarest part. Segments that join a set take the limit of that set.
  Offset depth_limit = 16;
  /// Growing gives way to bulk loading before it would pass this many leaves, as it costs five times as much.
  /// With 0, all is loaded in bulk.
  std::size_t grown_leaves = std::size_t{256} << 10;
  /// The bulk loader closes a segment at this many bytes to sort. Sorting slows down as they outgrow the
  /// processor's cache, and every segment adds to the time of a search.
  std::size_t segment_bytes = std::size_t{8} << 20;
  Trimming trimming = Trimming::grown;
};

/// What the builders of one batch share: the segments before it, the ids still free, and the sink.
class Batch {
 public:
  /// Takes the bytes of a finished segment, from any builder's thread.
  using Sink = std::function<void(std::string)>;

  /// Starts a batch whose versions follow those of `stored`. Throws Error (usage) for a depth limit out of
  /// range.
  Batch(SegmentSet stored, const BuildOptions& options, Sink sink);

 private:
  friend class Builder;

  SegmentSet stored_;
  BuildOptions options_;
  Sink sink_;
  std::atomic<std::uint64_t> next_id_;
};

/// Turns versions into segments of bounded size. Use one on each thread. The batch must outlive it.
class Builder {
 public:
  explicit Builder(Batch& batch);
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;
  /// Drops what was not flushed.
  ~Builder();

  /// Adds a version, and returns it with its id. A parent must come from this builder or from before the
  /// batch, and its text must be its own. Throws Error (usage) for another parent or a wrong alignment, and
  /// then changes nothing.
  Version add(const Addition& addition);
  /// Returns how full the open segment is, in the measure of BuildOptions::segment_bytes. One that is flushed
  /// between unrelated versions can be searched without waiting for the one before it.
  std::size_t open_bytes() const;

  /// Hands the open segment to the batch's sink, if there is one.
  void flush();

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Builds the segments from `first` on anew, as few as will hold them, and hands those to `sink`. They
/// replace the old ones in the set. Joined trees have deeper leaves, so α* is found again. Labels stay; the
/// merged versions get new ids.
void merge_segments(const SegmentSet& segments, std::size_t first, const BuildOptions& options,
                    Batch::Sink sink);

}  // namespace stoa
