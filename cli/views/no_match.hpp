// What a person is told when nothing was found. It never guesses: each way out that it names has been tried.
#pragma once

#include <string>

#include "gitbridge/history/status.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::cli {

/// Tries the cheap variants of a query, and names those that match. `scoped` is that of `scope`.
std::string explain_no_match(const git::Query& query, const git::Scope& scope,
                             const git::ScopedSnapshot& scoped, const git::Status& status);

/// Lines that say what a search did not cover.
std::string what_was_left_out(const git::Scope& scope, bool searched_binary, const git::Status& status);

}  // namespace stoa::cli
