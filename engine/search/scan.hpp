// Without a usable prefilter, or with one so common that its leaves cost more than the text, the anchors come
// from scanning each version's new and changed lines. They are handed down as leaves are.
#pragma once

#include <cstddef>

#include <stoa/search.hpp>

#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

/// Returns whether scanning would cost less than following the candidates, for a matcher of this reach.
bool is_cheaper_to_scan(const SegmentSet& segments, const Candidates& candidates, Reach reach = {});

/// Returns a source of one position on each new or changed line of a segment on which a match starts. Where
/// the reach varies, all lines of a match count. Where no scan can bound it, each version gives its position
/// 0. The reader and the matcher must outlive the source.
LeafSource scanned_leaves(TextReader& reader, const Matcher& matcher, std::size_t segment);

}  // namespace stoa
