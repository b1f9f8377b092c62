// Which versions must be decoded to be searched. The tree is asked for a prefilter as an encoding spells it,
// and only those that it names are read.
#pragma once

#include <vector>

#include <stoa/search.hpp>

#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

/// Returns a prefilter for any of the encoding's shift bytes. A text without one is plain ASCII to it.
Prefilter shift_prefilter(const Encoding& encoding);

/// Returns at least the versions that have a line which matches in this encoding, and which is not plain
/// ASCII.
std::vector<VersionId> versions_matching_in(const Encoding& encoding, Searcher& searcher,
                                            const Matcher& matcher);

}  // namespace stoa::git
