// What became of each blob when it was read: its kind, its size, and the version that holds its text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include <stoa/alignment.hpp>

#include "base/checked_file.hpp"
#include "base/ids.hpp"
#include "gitbridge/history/commit.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {

/// The record of one blob. It is stored as it lies in memory, so its layout is part of the format.
class BlobState {
 public:
  BlobState() = default;
  BlobState(BlobKind kind, std::uint64_t size, VersionId version = {})
      : version_(version),
        size_and_kind_(static_cast<std::uint32_t>(std::min(size, largest) << 3 | raw(kind))) {}

  BlobKind kind() const { return static_cast<BlobKind>(size_and_kind_ & 7); }
  /// Returns the size in bytes. One that does not fit into 29 bits is cut, and still exceeds any limit on
  /// files.
  std::uint32_t size() const { return size_and_kind_ >> 3; }
  /// Returns whether a segment holds the blob's text.
  bool is_indexed() const { return kind() >= BlobKind::utf8 && kind() <= BlobKind::lfs; }
  /// Returns the version that holds the text. The blob must be indexed.
  VersionId version() const { return version_; }

 private:
  static constexpr std::uint64_t largest = UINT32_MAX >> 3;

  VersionId version_{};
  std::uint32_t size_and_kind_ = 0;  // The lowest three bits are the kind.
};

/// The states of all blobs, for an update to work on. Those of the frozen layer stay in their file.
struct BlobStates {
  Column<BlobState> frozen;
  std::map<BlobId, BlobState> changed;  ///< The frozen blobs whose stored states no longer hold.
  std::vector<BlobState> recent;

  std::uint32_t size() const { return frozen.size() + static_cast<std::uint32_t>(recent.size()); }
  /// Returns the current state of a blob, whose id must be below size().
  BlobState operator[](BlobId blob) const {
    if (raw(blob) >= frozen.size()) return recent[raw(blob) - frozen.size()];
    const auto found = changed.find(blob);
    return found != changed.end() ? found->second : frozen[raw(blob)];
  }
  /// Replaces the state of a blob. Several threads may call it at once, but only for different recent blobs.
  void set(BlobId blob, BlobState state) {
    if (raw(blob) >= frozen.size()) {
      recent[raw(blob) - frozen.size()] = state;
    } else {
      changed[blob] = state;
    }
  }
};

}  // namespace stoa::git
