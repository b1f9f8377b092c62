#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include "gitbridge/repo/config.hpp"
#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

/// These variables speak of the repository in which the command was started, as in a hook.
inline constexpr std::array local_variables = {"GIT_DIR",
                                               "GIT_WORK_TREE",
                                               "GIT_COMMON_DIR",
                                               "GIT_OBJECT_DIRECTORY",
                                               "GIT_ALTERNATE_OBJECT_DIRECTORIES",
                                               "GIT_INDEX_FILE",
                                               "GIT_QUARANTINE_PATH",
                                               "GIT_GRAFT_FILE",
                                               "GIT_SHALLOW_FILE",
                                               "GIT_PREFIX",
                                               "GIT_IMPLICIT_WORK_TREE"};

/// The repository that git would use in the current folder and environment. Not for several threads.
class Repository {
 public:
  /// Recognises an ordinary repository directly, and asks git about any other.
  /// Throws Error (no_repository) with git's reason if there is none, or git refuses it.
  static Repository discover();

  const std::filesystem::path& git_dir() const { return git_dir_; }
  /// Returns the git directory that all worktrees share.
  const std::filesystem::path& common_dir() const { return common_dir_; }
  std::filesystem::path objects_dir() const;
  /// Returns the root of the work tree. It is empty in a bare repository and inside the git directory.
  const std::filesystem::path& work_tree() const { return work_tree_; }
  /// Returns the path from that root to the current folder, which is empty or ends in a slash.
  const std::string& prefix() const { return prefix_; }

  /// Returns the settings. It runs git once, unless an open index has supplied them already. This and adopt()
  /// throw Error (no_repository) if the settings make git refuse the repository.
  const Config& config() const;
  /// Reads the settings from git anew. The result does not list the repository's own files, as every stamp
  /// covers those.
  Config read_config() const;
  /// Takes settings that are known to be current.
  void adopt(Config config) const;

  /// Returns the commit at this worktree's HEAD, or nothing if that is unborn.
  std::optional<ObjectId> head() const;

  /// Returns whether the refs lie in files or reftables in their usual places, and the repository has no
  /// extension that is unknown here.
  bool has_plain_refs() const;
  /// Returns whether git sees objects that may never enter the repository, such as those of a push before it
  /// is accepted.
  static bool sees_temporary_objects();

 private:
  /// Returns the repository if it can be found without git, and nothing in any doubt.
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
