#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// Gives authors the names and addresses that git log shows, and that its --author matches.
class Mailmap {
 public:
  struct Person {
    std::string name;
    std::string email;
  };

  /// Reads the files that git does. `in_head` is the .mailmap of HEAD, which counts without a work tree.
  Mailmap(const Repository& repository, std::string_view in_head);

  /// Returns the name and address that git shows for those that a commit records.
  Person map(Person recorded) const;

 private:
  void add_lines(std::string_view lines);

  /// The keys are an address and a name in lower case, where an empty name stands for all. An empty field of
  /// a value leaves that part as it was recorded.
  std::map<std::pair<std::string, std::string>, Person> people_;
};

}  // namespace stoa::git
