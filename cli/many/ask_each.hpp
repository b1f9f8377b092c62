#pragma once

#include "cli/many/question.hpp"

namespace stoa::cli {

/// Asks the repositories that the options name, several at a time, and prints their answers one after
/// another. With no such option it asks the current one, in this process. No other thread may be running.
Outcome ask_each(const ManyOptions& options, const Question& question, Output& output);

}  // namespace stoa::cli
