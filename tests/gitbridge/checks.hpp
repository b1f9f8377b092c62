// What the tests of whole repositories have in common.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gitbridge/index/repository_index.hpp"
#include "gitbridge/rows/rows.hpp"
#include "tests/support/oracle.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {

using Lines = std::vector<std::string>;

/// Checks that the executable gives brute force's rows for the snippet, and returns their number.
std::size_t rows_agree(const ScratchRepo& repo, const std::string& snippet, const Launch& launch = {});

Record status_of(const ScratchRepo& repo);
Record summary_of(const ScratchRepo& repo, const Arguments& arguments);
/// Checks that a command ends with status 2, and returns its message.
std::string refusal_of(const ScratchRepo& repo, const Arguments& arguments, const Launch& launch = {});

/// The files of the index that are not empty, sorted.
std::vector<std::filesystem::path> index_files(const ScratchRepo& repo);

/// Stores an object as it is, and returns its id.
std::string store_object(ScratchRepo& repo, const std::string& type, const std::string& bytes);
/// One entry of a tree object.
std::string tree_entry(const std::string& mode, const std::string& name, const std::string& id);

/// While it lives, this process has a repository's folder and environment, so that the bridge can be called.
class Inside {
 public:
  explicit Inside(ScratchRepo& repo);
  Inside(const Inside&) = delete;
  Inside& operator=(const Inside&) = delete;
  ~Inside();

 private:
  std::filesystem::path folder_;
  Environment environment_;
};

git::ScopedSnapshot everything_in(const git::RepositoryIndex& index);

/// "PATH OFFSET+LENGTH LINE:COLUMN TEXT" for each match of grep.
std::vector<std::string> shown(const ScratchRepo& repo, const Arguments& arguments);

/// The rows of a literal snippet in the order in which they come.
Rows rows_from(git::RepositoryIndex& index, const std::string& snippet, const git::RowBudget& budget = {});
Rows sorted(Rows rows);

}  // namespace stoa::test
