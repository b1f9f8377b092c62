// What story and blame share: from a path as the user typed it to a file whose lines can be followed.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/commands/open_index.hpp"
#include "gitbridge/lineage/working_file.hpp"

namespace stoa::cli {

struct AskedFile {
  const git::RepositoryIndex& index;
  git::Tracker& tracker;
  std::string path;       ///< It counts from the root of the repository that has the file.
  std::string submodule;  ///< That is this one, if it is not the current one.
  std::string where;      ///< It names the version for messages, and is empty for the work tree.
  git::CommitId commit = git::no_commit;  ///< It is the revision or HEAD, if the index has that.
  bool is_behind = false;                 ///< There is such a commit, and the index lacks it.
  std::optional<git::WorkingFile> file;   ///< It is absent if that version has no such file.

  /// Returns the file. Throws Error (usage) if it is absent.
  git::WorkingFile& require();
  /// Returns the path in quotes, with the version unless that is the work tree's.
  std::string title() const { return '\'' + path + '\'' + (where.empty() ? "" : " in " + where); }
  /// Throws Error (usage) unless the file has so many lines.
  void require_lines(std::uint32_t count);
};

/// Opens the index of the repository that has the file, which may be a submodule, and calls `answer`.
Outcome ask_about_file(const FileOptions& options, Output& output,
                       const std::function<Outcome(AskedFile&)>& answer);

/// Returns the commit that a revision names. Throws Error (bad_revision) unless it names exactly one.
git::ObjectId commit_named(const std::string& revision, const git::RepositoryIndex& index);

/// Returns the scope of all refs, with those of the commits added that they do not reach.
git::Scope scope_with(const std::vector<git::ObjectId>& names, const git::Snapshot& snapshot);

}  // namespace stoa::cli
