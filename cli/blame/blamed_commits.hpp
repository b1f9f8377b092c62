// The commits of an answer, with what the forms of git blame say of them.
#pragma once

#include <string>
#include <unordered_map>

#include "cli/blame/blamed_file.hpp"
#include "cli/options/file_options.hpp"
#include "gitbridge/index/repository_index.hpp"

namespace stoa::cli {

struct BlamedCommit {
  std::string id;             ///< It is all zeros for lines that are not committed.
  git::CommitDetails author;  ///< It is named as the mailmap says.
  bool is_boundary = false;   ///< It has no parents, and is marked for that.
  bool has_many_paths = false;
};
using BlamedCommits = std::unordered_map<git::CommitId, BlamedCommit>;

BlamedCommits commits_of(const BlamedFile& file, const BlameOptions& options,
                         const git::RepositoryIndex& index);

/// Returns an offset from UTC as git writes it, such as +0130.
std::string zone_of(const git::CommitDetails& details);

}  // namespace stoa::cli
