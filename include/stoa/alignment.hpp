#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace stoa {

/// A version is one indexed string. Ids count from 0, and a version's parents have smaller ids.
enum class VersionId : std::uint32_t {};

/// A position or a length in the bytes of one version.
using Offset = std::uint32_t;

/// The bytes of a text from `begin` up to `end`.
struct ByteRange {
  Offset begin = 0;
  Offset end = 0;
};

/// Text that a version has in common with one of its parents: the paper's α.
struct Run {
  Offset offset = 0;  ///< It starts here in the version.
  Offset length = 0;
  VersionId parent{};
  Offset parent_offset = 0;

  Offset end() const { return offset + length; }
  bool operator==(const Run&) const = default;
};

/// α₁(β₁/δ₁)…αₖ₊₁, written as its runs in rising order of offset, without overlap. What lies between them
/// is inserted text, the paper's δ. Runs may come from any parents, in any order. With none, all is new.
using Alignment = std::vector<Run>;

/// A version to align with. The text is borrowed for the length of a call.
struct Parent {
  VersionId id{};
  std::string_view text;
};

/// Returns a near-optimal alignment of `text` with its parents, which should come likeliest first. Equal
/// parts cost a memcmp, and blocks that moved are found. Runs shorter than `shortest_run` are left out, but
/// for one that ends both texts.
Alignment align(std::string_view text, std::span<const Parent> parents, Offset shortest_run = 24);

/// Returns the alignment in the paper's normal form: no run is empty, none continues the one before it, and
/// each goes on until the version and its parent differ. Throws Error (usage) unless the runs are in order,
/// and each is a true copy from one of `parents`.
Alignment normalize(std::string_view text, std::span<const Parent> parents, const Alignment& alignment);

}  // namespace stoa
