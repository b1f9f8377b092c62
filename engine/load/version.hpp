#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/align/text.hpp"
#include "engine/segment/layout.hpp"

namespace stoa {

/// An indexed version with its text at hand, so that it can serve as a parent.
struct Version {
  VersionId id{};
  std::uint32_t chain = 0;  ///< As in Layout.
  std::shared_ptr<const Text> text;
};

/// A version on its way in. The alignment holds true copies from the parents, in normal form.
struct Addition {
  std::shared_ptr<const Text> text;
  std::vector<Version> parents;
  Alignment alignment;
  Label label = 0;

  /// The parents as align() and normalize() take them.
  std::vector<Parent> parent_texts() const;
  /// The runs with their line counts, each sharing what it can without a look at the tree.
  std::vector<StoredRun> runs(Offset depth_limit) const;
  std::uint32_t chain() const;
};

}  // namespace stoa
