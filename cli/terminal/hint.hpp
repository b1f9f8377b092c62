#pragma once

#include <string>

#include "gitbridge/history/status.hpp"
#include "gitbridge/query/query.hpp"

namespace stoa::cli {

/// One line for a search that found nothing: the change to it that is likeliest to find something.
std::string hint_for(const git::Query& query, const git::Status& status);

}  // namespace stoa::cli
