// The two ways into a segment. Growing runs the paper's algorithm, and serves updates and small histories.
// Bulk loading serves a long backlog: each edit owns all L - 1 bytes before it, which needs no tree in
// memory, and the leaves are sorted at the end. Both write the same format.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "engine/load/copy_finder.hpp"
#include "engine/load/version.hpp"
#include "engine/tree/grower.hpp"
#include "engine/tunables.hpp"

namespace stoa {

struct BuildOptions {
  Offset depth_limit = tunables::depth_limit;
  /// Growing gives way to bulk loading before it would pass this many leaves. With 0, all is loaded in bulk.
  std::size_t grown_leaves = tunables::grown_leaves;
  std::size_t segment_bytes = tunables::segment_bytes;
};

/// What the builders of one batch share: the ids still free, and where the segments go.
class Batch {
 public:
  /// Takes the bytes of a finished segment, from any builder's thread.
  using Sink = std::function<void(std::string)>;

  Batch(VersionId first, const BuildOptions& options, Sink sink)
      : options_(options), sink_(std::move(sink)), next_id_(static_cast<std::uint32_t>(first)) {}

 private:
  friend class Builder;
  /// A segment takes this many ids when it is opened, so that builders need not wait for each other.
  static constexpr std::uint32_t ids_per_segment = 1 << 16;
  VersionId reserve_ids();

  BuildOptions options_;
  Sink sink_;
  std::atomic<std::uint64_t> next_id_;
};

/// Turns versions into segments of bounded size. Use one on each thread. A parent must come from the same
/// builder, or from before the batch.
class Builder {
 public:
  explicit Builder(Batch& batch) : batch_(batch), may_grow_(batch.options_.grown_leaves > 0) {}

  Version add(const Addition& addition);
  /// Hands over the open segment, if there is one.
  void flush();

 private:
  struct Bulk {
    explicit Bulk(SegmentWriter empty) : writer(std::move(empty)), copies(writer) {}
    SegmentWriter writer;
    CopyFinder copies;
  };

  bool has_room_to_grow(const Addition& addition) const;
  Version load(const Addition& addition);

  Batch& batch_;
  bool may_grow_;
  std::uint32_t open_versions_ = 0;
  std::optional<Grower> grower_;
  std::unique_ptr<Bulk> bulk_;
};

}  // namespace stoa
