#pragma once

#include <string>

#include "engine/tree/alignment_tree.hpp"

namespace stoa {

/// As Index::graphviz() describes it. The tree is settled.
std::string graphviz_of(const AlignmentTree& tree);

}  // namespace stoa
