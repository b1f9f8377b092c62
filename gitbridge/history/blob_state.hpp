// What became of each blob.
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

class BlobState {
 public:
  BlobState() = default;
  BlobState(BlobKind kind, std::uint64_t size, VersionId version = {})
      : version_(version),
        size_and_kind_(static_cast<std::uint32_t>(std::min(size, largest) << 3 | raw(kind))) {}

  BlobKind kind() const { return static_cast<BlobKind>(size_and_kind_ & 7); }
  /// A size past any limit on files is cut.
  std::uint32_t size() const { return size_and_kind_ >> 3; }
  bool is_indexed() const { return kind() >= BlobKind::utf8 && kind() <= BlobKind::lfs; }
  VersionId version() const { return version_; }

 private:
  static constexpr std::uint64_t largest = UINT32_MAX >> 3;

  VersionId version_{};
  std::uint32_t size_and_kind_ = 0;
};

/// The states of all blobs, for an update to work on. Those of the frozen layer stay in their file.
struct BlobStates {
  Column<BlobState> frozen;
  std::map<BlobId, BlobState> changed;  ///< Of frozen blobs.
  std::vector<BlobState> recent;

  std::uint32_t size() const { return frozen.size() + static_cast<std::uint32_t>(recent.size()); }
  BlobState operator[](BlobId blob) const {
    if (raw(blob) >= frozen.size()) return recent[raw(blob) - frozen.size()];
    const auto found = changed.find(blob);
    return found != changed.end() ? found->second : frozen[raw(blob)];
  }
  /// Several threads may set different recent blobs.
  void set(BlobId blob, BlobState state) {
    if (raw(blob) >= frozen.size()) {
      recent[raw(blob) - frozen.size()] = state;
    } else {
      changed[blob] = state;
    }
  }
};

}  // namespace stoa::git
