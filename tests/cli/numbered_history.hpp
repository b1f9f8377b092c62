// Lets a test state a history and its answers by the numbers of the commits, in place of their ids.
#pragma once

#include <string>
#include <vector>

#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {

using Answers = std::vector<std::string>;

/// A repository whose commits are numbered by their places in the plan.
struct NumberedHistory {
  explicit NumberedHistory(const PlannedHistory& plan) : commits(repo.load(plan)) {}

  /// Runs a command under --json, and returns a line for each record of one type. The line has the values of
  /// `fields` with spaces between them, without quotes, and with each commit's number in place of its id.
  Answers ask(const Arguments& command, const std::string& type, const std::vector<std::string>& fields,
              const Launch& launch = {}) const {
    const Outcome outcome =
        repo.stoa(joined({command.front(), "--json"}, {command.begin() + 1, command.end()}), launch);
    REQUIRE_MESSAGE(outcome.status < 2, outcome.errors);
    Answers answers;
    for (const Record& record : records_in(outcome.output, type)) {
      std::string line;
      for (const std::string& field : fields) line.append(line.empty() ? "" : " ").append(record.text(field));
      answers.push_back(with_numbers(line));
    }
    return answers;
  }

  ScratchRepo repo;
  std::vector<std::string> commits;

 private:
  std::string with_numbers(std::string line) const {
    std::erase(line, '"');
    for (std::size_t number = 0; number < commits.size(); ++number) {
      const std::string& id = commits[number];
      for (std::size_t at = line.find(id); at != std::string::npos; at = line.find(id))
        line.replace(at, id.size(), std::to_string(number));
    }
    return line;
  }
};

}  // namespace stoa::test
