#pragma once

#include <cstdint>
#include <functional>
#include <string>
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
  /// These are the bytes that were looked up, if that was one probe with one spelling.
  std::string probe;
};

/// Returns the subtrees for the rarest probe of the prefilter, found by walking down each segment's tree no
/// deeper than the depth limit.
Subtrees find_subtrees(const SegmentSet& segments, const Prefilter& prefilter, unsigned threads = 1);

/// A position that owns its leaf.
struct Leaf {
  VersionId version{};
  Offset offset = 0;
  Offset spelled = 0;  ///< The way to it spells this many bytes of the probe.
};

/// Gives the leaves of one segment in order, those of some versions at a time, and then none.
using LeafSource = std::function<std::vector<Leaf>()>;

class TextReader;

/// Returns the candidates' leaves in the segment with this number, in order, and at most `most` from each
/// subtree.
std::vector<Leaf> locate_leaves(TextReader& reader, const Subtrees& subtrees, std::size_t number,
                                std::uint32_t most = UINT32_MAX);

/// Returns a source of the same leaves. The reader and the subtrees must outlive it.
LeafSource located_leaves(TextReader& reader, const Subtrees& subtrees, std::size_t number,
                          std::uint32_t most = UINT32_MAX);

/// Returns whether the tree leads to the first leaf that a version owns. Returns true without a check if it
/// owns none, or if its label is too common to check cheaply.
bool finds_first_leaf(TextReader& reader, VersionId version);

}  // namespace stoa
