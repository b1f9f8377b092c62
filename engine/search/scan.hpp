// Without a usable prefilter, or with one so common that its leaves cost more than the text, the anchors come
// from scanning each version's new and changed lines. They are handed down as leaves are.
#pragma once

#include <cstddef>

#include <stoa/search.hpp>

#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

bool is_cheaper_to_scan(const SegmentSet& segments, const Candidates& candidates, Reach reach = {});

/// A position on each new or changed line of a segment on which a match starts. The reader and the matcher
/// must outlive it.
LeafSource scanned_leaves(TextReader& reader, const Matcher& matcher, std::size_t segment);

}  // namespace stoa
