// All that an update may change about what is stored already: which commits the refs reach and in what order,
// their parents, and what became of each blob. It is one file, written anew by every update.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <stoa/alignment.hpp>

#include "base/checked_file.hpp"
#include "gitbridge/history/commit_graph.hpp"
#include "gitbridge/history/status.hpp"
#include "gitbridge/repo/refs.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {

class BlobState {
 public:
  BlobState() = default;
  BlobState(BlobKind kind, std::uint64_t size, VersionId version = {})
      : version_(version),
        size_and_kind_(static_cast<std::uint32_t>(std::min(size, largest) << 3 | raw(kind))) {}

  BlobKind kind() const { return static_cast<BlobKind>(size_and_kind_ & 7); }
  /// A size past any limit on files is cut.
  std::uint32_t size() const { return size_and_kind_ >> 3; }
  bool is_indexed() const { return kind() >= BlobKind::utf8 && kind() <= BlobKind::lfs; }
  VersionId version() const { return version_; }

 private:
  static constexpr std::uint64_t largest = UINT32_MAX >> 3;

  VersionId version_{};
  std::uint32_t size_and_kind_ = 0;
};

/// A tree that was absent when a commit was compared with its parent.
using MissingTree = std::pair<CommitId, ObjectId>;

/// A blob that stands at a path named .gitattributes.
struct AttributeFile {
  enum class Content : std::uint32_t { unread, other, encodings, only_utf8 };

  BlobId blob{};
  Content content = Content::unread;
};

/// The state in memory, for an update to work on.
struct StateDraft {
  CommitGraph graph;
  std::vector<CommitId> tips;
  std::vector<BlobState> blobs;
  std::uint64_t max_file_size = 0;
  Rewrites rewrites;
  std::vector<MissingTree> missing_trees;
  /// Commits whose stored parents or changes are wrong. Each is read again as soon as a tip reaches it.
  std::vector<CommitId> stale;
  std::vector<AttributeFile> attribute_files;  ///< Sorted.

  /// The bytes of the state's file. `order` is the date order of what the tips reach.
  std::string write(const std::vector<CommitId>& order, const UnsearchedObjects& unsearched) const;
};

/// The state as stored. Safe to read from several threads.
class State {
 public:
  /// The rank of a commit that no ref reaches.
  static constexpr std::uint32_t unranked = UINT32_MAX;

  struct Header {
    std::uint64_t max_file_size = 0;
    UnsearchedObjects unsearched;
    std::uint16_t shallow = 0;
    std::uint16_t lacks_objects = 0;  ///< Whether any are missing, even where no ref reaches.
    std::uint32_t kinds = 0;          ///< Bit k is set if some blob has kind k.
  };

  /// Of an index without commits.
  State() = default;
  explicit State(std::shared_ptr<const CheckedFile> file);

  const CheckedFile* file() const { return file_.get(); }
  const Header& header() const { return header_; }
  bool has(BlobKind kind) const { return (header_.kinds >> raw(kind) & 1) != 0; }

  /// Of all commits, reached or not.
  std::uint32_t commits() const { return subtrees_.size(); }
  Interval subtree(CommitId commit) const;
  /// The commits that the refs reach, in date order.
  const Column<CommitId>& ranked() const { return ranked_; }
  /// For each preorder number, the commit's index in ranked().
  const Column<std::uint32_t>& ranks() const { return ranks_; }
  const Column<BlobState>& blobs() const { return blobs_; }

  CommitGraph graph() const;
  std::vector<CommitId> tips() const;
  Rewrites rewrites() const;
  std::vector<CommitId> stale() const;
  std::vector<MissingTree> missing_trees() const;
  std::vector<AttributeFile> attribute_files() const { return attribute_files_.all(); }
  StateDraft draft() const;

 private:
  std::vector<CommitId> commits_in(const Column<CommitId>& column) const;

  std::shared_ptr<const CheckedFile> file_;
  Header header_;
  Column<std::uint32_t> parent_starts_;
  Column<CommitId> parent_list_;
  Column<std::int64_t> times_;
  Column<Interval> subtrees_;
  Column<CommitId> ranked_;
  Column<std::uint32_t> ranks_;
  Column<BlobState> blobs_;
  Column<CommitId> tips_;
  Column<CommitId> stale_;
  Column<AttributeFile> attribute_files_;
  Section rewrites_;
  Section missing_trees_;
};

}  // namespace stoa::git
