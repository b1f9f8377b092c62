#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "gitbridge/repo/process.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// Where git reads history differently from what the objects say.
struct Rewrites {
  std::map<ObjectId, ObjectId> replacements;         ///< Replace refs, with chains followed.
  std::map<ObjectId, std::vector<ObjectId>> grafts;  ///< Other parents; none at a shallow boundary.
  bool shallow = false;

  static Rewrites read(const Repository& repository);
  bool operator==(const Rewrites&) const = default;
};

/// The commits that `git rev-list --all` starts from, in its order.
std::vector<ObjectId> read_tips(bool with_reflogs);

/// The ids in git's output, one a line.
std::vector<ObjectId> parse_ids(std::string_view lines);

std::filesystem::path shallow_file(const Repository& repository);
std::filesystem::path graft_file(const Repository& repository);

}  // namespace stoa::git
