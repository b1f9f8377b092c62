#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <stoa/matcher.hpp>
#include <stoa/segments.hpp>

#include "engine/segment/segment_reader.hpp"

namespace stoa {

/// The points of the trees below which every match of a prefilter has a leaf.
struct Subtrees {
  struct Subtree {
    std::size_t segment = 0;
    SuffixArray::Point point;
  };

  std::vector<Subtree> points;
  std::uint64_t count = 0;  ///< At most this many leaves lie below them.
  bool everything = false;  ///< The prefilter rules out nothing.
};

/// Walks down each segment's tree along the rarest probe of the prefilter, at most the depth limit long.
Subtrees find_subtrees(const SegmentSet& segments, const Prefilter& prefilter, unsigned threads = 1);

/// A position that owns its leaf.
struct Leaf {
  VersionId version{};
  Offset offset = 0;
};

/// Gives the leaves of one segment in order, those of some versions at a time, and then none.
using LeafSource = std::function<std::vector<Leaf>()>;

class TextReader;

/// The candidates' leaves in the segment with this number, in order, and at most `most` from each subtree.
std::vector<Leaf> locate_leaves(TextReader& reader, const Subtrees& subtrees, std::size_t number,
                                std::uint32_t most = UINT32_MAX);

/// The same as a source. The reader and the subtrees must outlive it.
LeafSource located_leaves(TextReader& reader, const Subtrees& subtrees, std::size_t number,
                          std::uint32_t most = UINT32_MAX);

/// Whether the tree leads to the first leaf that a version owns, if that is cheap to find out.
bool finds_first_leaf(TextReader& reader, VersionId version);

}  // namespace stoa
