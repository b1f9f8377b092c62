// Tells without running git that nothing has changed. A stamp hashes the content of every file, and every
// variable, on which an answer of git depends; time stamps could deceive. An unequal stamp only means that
// git must be asked.
#pragma once

#include <cstdint>

#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// Covers what `config` was read from.
std::uint64_t settings_stamp(const Repository& repository, const Config& config);

/// Covers all refs and HEADs, in files or reftables, and grafts and the shallow boundary.
std::uint64_t refs_stamp(const Repository& repository);

/// Changes when objects arrive, in this repository or its alternates.
std::uint64_t objects_stamp(const Repository& repository);

}  // namespace stoa::git
