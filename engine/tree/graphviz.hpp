#pragma once

#include <string>

#include "engine/tree/alignment_tree.hpp"

namespace stoa {

/// Returns the drawing that Index::graphviz() describes. The tree must be settled.
std::string graphviz_of(const AlignmentTree& tree);

}  // namespace stoa
