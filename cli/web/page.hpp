#pragma once

#include <string_view>

namespace stoa::web {

/// Returns the files of page/ as one document, which embed.py makes. NONCE stands where its style and script
/// need one.
std::string_view page();

}  // namespace stoa::web
