// Which versions must be decoded to be searched. The tree is asked for a prefilter as an encoding spells it,
// and only those that it names are read.
#pragma once

#include <vector>

#include "engine/search/search.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

/// The versions that hold a prefilter, in order.
std::vector<VersionId> versions_holding(TextReader& reader, const Prefilter& prefilter);

/// What every text holds that is not all plain ASCII to an encoding with shift bytes.
Prefilter shift_prefilter(const Encoding& encoding);

/// The versions whose lines match when read in an encoding, and read otherwise than as UTF-8. There may be
/// more.
std::vector<VersionId> versions_matching_in(const Encoding& encoding, TextReader& reader,
                                            const Matcher& matcher);

}  // namespace stoa::git
