#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "gitbridge/repo/config.hpp"
#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

/// The repository that git would use in the current folder and environment. Not for several threads.
class Repository {
 public:
  /// Recognises an ordinary repository directly, and asks git about any other.
  /// Throws Error (no_repository) with git's reason if there is none, or git refuses it.
  static Repository discover();

  const std::filesystem::path& git_dir() const { return git_dir_; }
  /// What all worktrees share.
  const std::filesystem::path& common_dir() const { return common_dir_; }
  std::filesystem::path objects_dir() const;
  /// The root of the work tree. Empty in a bare repository and inside the git directory.
  const std::filesystem::path& work_tree() const { return work_tree_; }
  /// The current folder from that root: empty, or with a final slash.
  const std::string& prefix() const { return prefix_; }

  /// Runs git once, unless an open index has supplied the settings already. This and adopt() throw Error
  /// (no_repository) if the settings make git refuse the repository.
  const Config& config() const;
  /// Runs git in any case. The repository's own files, which every stamp covers, are not listed.
  Config read_config() const;
  /// Takes settings that are known to be current.
  void adopt(Config config) const;

  /// The commit at this worktree's HEAD, unless that is unborn.
  std::optional<ObjectId> head() const;

  /// Whether the refs lie in files or reftables in their usual places, with no extension that is unknown
  /// here.
  bool has_plain_refs() const;
  /// Whether git sees objects that may never enter the repository, as those of a push before it is accepted.
  static bool sees_temporary_objects();

 private:
  static std::optional<Repository> recognise();
  static Repository ask_git();
  /// Throws Error (no_repository) if git refuses the repository. It asks git at most once.
  void confirm_with_git() const;

  std::filesystem::path git_dir_;
  std::filesystem::path common_dir_;
  std::filesystem::path work_tree_;
  std::string prefix_;
  mutable std::optional<Config> config_;
  mutable bool confirmed_ = false;  // Whether git itself has accepted the repository.
};

}  // namespace stoa::git
