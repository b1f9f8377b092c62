// Without a usable prefilter, or with one so common that its leaves cost more than the text, the anchors come
// from scanning each version's new and changed lines. They are handed down as leaves are.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include <stoa/search.hpp>

#include "engine/search/subtrees.hpp"
#include "engine/segment/text_reader.hpp"

namespace stoa {

/// Returns whether scanning would cost less than following the candidates, for a matcher of this reach.
bool is_cheaper_to_scan(const SegmentSet& segments, const Candidates& candidates, Reach reach = {});

/// Returns a source of one position on each new or changed line of a segment on which a match starts. Where
/// the reach varies, all lines of a match count. Where no scan can bound it, each version gives its position
/// 0. The reader and the matcher must outlive the source.
/// With `only`, which must be sorted and outlive the source, all other versions are passed over.
LeafSource scanned_leaves(TextReader& reader, const Matcher& matcher, std::size_t segment,
                          std::optional<std::span<const VersionId>> only = std::nullopt);

/// Returns, sorted, the versions that must be scanned to find the matches of the wanted ones: those, and all
/// that they copy from. It takes a step for each version and each of their runs.
std::vector<VersionId> wanted_with_ancestors(const SegmentSet& segments,
                                             const std::function<bool(VersionId)>& wants);

}  // namespace stoa
