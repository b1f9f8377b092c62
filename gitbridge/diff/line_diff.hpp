// Which lines of two files are the same but for white space, by Cohen's patience diff: lines that each side
// has once are paired first, as many as keep their order, and then the gaps between them in turn. Unlike a
// shortest diff, it does not pair the braces of a new function with those of an old one.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/diff/file_lines.hpp"

namespace stoa::git {

struct LineDiff {
  static constexpr std::uint32_t none = UINT32_MAX;

  /// For each line of one file, its line in the other, or `none`.
  std::vector<std::uint32_t> to_other;
  std::vector<std::uint32_t> to_one;
};

/// Pairs the lines of two files. The pairs keep their order.
LineDiff diff_lines(const FileLines& one, const FileLines& other);

}  // namespace stoa::git
