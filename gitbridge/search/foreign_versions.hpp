// Which versions must be decoded to be searched. The tree is asked for a prefilter as an encoding spells it,
// and only those that it names are read.
#pragma once

#include <vector>

#include <stoa/search.hpp>

#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

/// What every text holds that is not all plain ASCII to an encoding with shift bytes.
Prefilter shift_prefilter(const Encoding& encoding);

/// The versions whose lines match when read in an encoding, and read otherwise than as UTF-8. There may be
/// more.
std::vector<VersionId> versions_matching_in(const Encoding& encoding, Searcher& searcher,
                                            const Matcher& matcher);

}  // namespace stoa::git
