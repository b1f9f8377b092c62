// What the suites of the command line share.
#pragma once

#include <string>

#include <doctest/doctest.h>

#include "tests/support/scratch_repo.hpp"

/// On failure it shows the whole text. That is evaluated once, and outside the check, as it may hold checks.
#define CHECK_WHETHER_HAS(text, part, expected)                            \
  [&](const std::string& whole) {                                          \
    CHECK_MESSAGE(stoa::test::contains(whole, part) == (expected), whole); \
  }(std::string(text))
#define CHECK_HAS(text, part) CHECK_WHETHER_HAS(text, part, true)
#define CHECK_LACKS(text, part) CHECK_WHETHER_HAS(text, part, false)

namespace stoa::test {

inline std::string command_line(const Arguments& arguments) {
  std::string line = "git stoa";
  for (const std::string& word : arguments) line += ' ' + word.substr(0, 80);
  return line;
}

/// The output of a run that must find something, and have nothing to complain of.
inline std::string output_of(const ScratchRepo& repo, const Arguments& arguments, const Launch& launch = {}) {
  const Outcome outcome = repo.stoa(arguments, launch);
  INFO(command_line(arguments));
  CHECK(outcome.errors == "");
  CHECK(outcome.status == 0);
  return outcome.output;
}

/// The message of a run that must fail without any output.
inline std::string complaint_of(const ScratchRepo& repo, const Arguments& arguments,
                                const Launch& launch = {}) {
  const Outcome outcome = repo.stoa(arguments, launch);
  INFO(command_line(arguments));
  CHECK(outcome.output == "");
  CHECK(outcome.status == 2);
  return outcome.errors;
}

/// A terminal without colour.
inline Launch plain_terminal(unsigned short columns = 80) {
  return {.environment = {{"NO_COLOR", "1"}}, .terminal_columns = columns};
}

}  // namespace stoa::test
