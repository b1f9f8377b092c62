// The suffix tree of alignment by its definition, with no cleverness, to compare shapes with.
#pragma once

#include <set>
#include <string>

#include "engine/tree/alignment_tree.hpp"
#include "tests/engine/versions.hpp"

namespace stoa::test {

/// A line for each arc: the path above it, and then the path of its node, or all suffixes of its leaf.
using Shape = std::set<std::string>;

/// The alignments are in normal form.
Shape shape_by_definition(const Drafts& drafts, Offset depth_limit);
Shape shape_of(const AlignmentTree& tree);

}  // namespace stoa::test
