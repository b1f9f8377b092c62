#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "gitbridge/history/commit.hpp"
#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/history/status.hpp"
#include "gitbridge/repo/mailmap.hpp"
#include "gitbridge/text/encoding.hpp"
#include "gitbridge/update/update_options.hpp"

namespace stoa::git {

class CommitContext;
struct Snapshot;

struct IndexOptions {
  bool update = true;    ///< Build or update the index if it is behind. Otherwise nothing is written.
  bool rebuild = false;  ///< Start anew. This erases all that the refs no longer reach.
  bool reflog = false;   ///< Also index the commits that only reflogs reach.
  UpdateOptions updating;
  Progress* progress = nullptr;
  std::string encoding;  ///< Of commits that name none and are not UTF-8. If empty, the settings say.
};

/// A repository's index at one moment. What other processes write afterwards does not disturb it.
/// Any member may throw Error (damaged_index), as checksums are verified when a page is first used.
class RepositoryIndex {
 public:
  /// Opens the index, after an update if one is due and allowed. Damage that it meets is mended by a
  /// rebuild. Without `update`, an index that does not exist is empty and not up to date.
  /// The repository and the progress sink must outlive the index.
  RepositoryIndex(Repository& repository, const IndexOptions& options);
  RepositoryIndex(const RepositoryIndex&) = delete;
  RepositoryIndex& operator=(const RepositoryIndex&) = delete;
  ~RepositoryIndex();

  bool exists() const;
  Status status() const;
  const std::filesystem::path& folder() const { return folder_; }
  const Repository& repository() const { return *repository_; }
  /// Returns how many commits this object has had to read into the index.
  std::uint64_t commits_added() const { return commits_added_; }

  ObjectId name_of(CommitId commit) const;
  /// Returns a commit's details in UTF-8, with its author also as the mailmap names them.
  CommitDescription describe(CommitId commit) const;
  CommitDescription describe(CommitDetails details) const;
  /// Returns what tells of the pull requests and the messages of commits. It is void after include().
  CommitContext& context() const;
  /// Returns the refs whose names start with `prefix` and that lead to indexed commits, in git's order.
  std::vector<NamedCommit> refs(std::string_view prefix) const;

  /// Indexes these commits and their history, though no ref may reach them. Ids and views taken before
  /// are void after it. If updates are forbidden, the index is only marked as not up to date. While git sees
  /// temporary objects, such commits are indexed in memory only.
  void include(std::span<const ObjectId> commits);

  /// Erases any index that the repository has in its usual folder or in the user's cache, other than this
  /// one. Throws Error (io) for one that it may not.
  void erase_other_copies() const;

  /// Checks every checksum, and the commits, trees and blobs against the repository.
  /// Throws Error (damaged_index) with the first difference.
  void verify() const;

  const Snapshot& snapshot() const { return *snapshot_; }

 private:
  bool open_if_untouched();
  void bring_up_to_date(std::span<const ObjectId> extra_tips);
  void store_update(std::span<const ObjectId> extra_tips);

  Repository* repository_;
  IndexOptions options_;
  std::filesystem::path folder_;
  std::unique_ptr<Snapshot> snapshot_;
  mutable std::optional<Mailmap> mailmap_;  // These two are read when first needed.
  mutable std::optional<Encoding> message_encoding_;
  mutable std::unique_ptr<CommitContext> context_;
  bool up_to_date_ = false;
  bool has_current_refs_ = false;  // A ref may have moved though the index has all commits.
  mutable std::optional<RefSurvey> survey_;
  std::uint64_t commits_added_ = 0;
};

}  // namespace stoa::git
