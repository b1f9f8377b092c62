// The paper's search, in place.
//
// Walk down from the root along the pattern. If it ends above the terminal arcs, then every leaf below, and
// everyone who shares one, is an occurrence, by the tree's invariant: O(|P| + occ), and no text is read.
//
// If it sets out on a terminal arc α′(β/δ)γ, the alternatives must be compared. In abc(d/X)ef the pattern
// abcX follows the first string's leaf, fails at d, and matches in the string that shares it. That costs a
// step for each string that shares this one leaf, and O(|P|) for each of them that has an edit where the
// pattern lies.
//
// A pattern that is longer than the depth limit is looked up by its rarest probe, a part of that length, and
// all the leaves below that are treated as such arcs.
#pragma once

#include <string_view>
#include <vector>

#include "engine/tree/alignment_tree.hpp"

namespace stoa {

/// Returns the occurrences of a pattern, in no order. The tree must be settled and hold all its parents, and
/// the pattern must not be empty.
std::vector<SuffixTree::Suffix> occurrences(const AlignmentTree& tree, std::string_view pattern);

}  // namespace stoa
