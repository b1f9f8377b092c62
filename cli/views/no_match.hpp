// What a person is told when nothing was found. It never guesses: each way out that it names has been tried.
#pragma once

#include <string>
#include <vector>

#include "gitbridge/history/status.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::cli {

/// Some texts, written in another way that looks the same.
struct Respelling {
  std::string change;  ///< Says how, in words that follow "There is one".
  std::vector<std::string> texts;
};

/// Returns the texts in each of Unicode's normal forms NFC and NFD that they are not in already.
std::vector<Respelling> other_unicode_forms(const std::vector<std::string>& texts);

/// Tries the cheap variants of a query, and returns a message that names those that match. `scoped` must be
/// that of `scope`.
std::string explain_no_match(const git::Query& query, const git::Scope& scope,
                             const git::ScopedSnapshot& scoped, const git::Status& status);

/// Returns lines that say what a search did not cover.
std::string what_was_left_out(const git::Scope& scope, bool searched_binary, const git::Status& status);

}  // namespace stoa::cli
