// One step of a line through history: to a parent of its commit, or to a child.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <unordered_map>

#include "base/lru_cache.hpp"
#include "gitbridge/history/presence.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/story/commit_diff.hpp"

namespace stoa::git {

/// A line, and the way in which it is to be followed.
struct LineStep {
  LinePlace from;
  std::optional<CommitId> child;  ///< Without one, the step leads to a parent.

  /// Returns the commit that is compared with its parent.
  CommitId commit() const { return child.value_or(from.commit); }
  auto operator<=>(const LineStep&) const = default;
};

/// Where a step leads.
struct SteppedLine : LinePlace {
  bool is_reworded = false;  ///< It stays at its path, and differs in more than white space.
};

/// Remembers its answers. For one thread.
class LineSteps {
 public:
  /// Whether a commit may have moved a line to or from an unrelated file at a path.
  using Candidates = std::function<bool(CommitId, PathId)>;

  /// The scope and the reader must outlive it. Without a test, all files are candidates.
  LineSteps(const ScopedSnapshot& scoped, FileReader& reader, Candidates candidates = {});

  /// Returns the line as it is in the parent in which it fits best, or nothing if it is new.
  std::optional<SteppedLine> before(const LinePlace& place) { return take({place}); }
  /// Returns the line as it is in a child, or nothing if that removes it.
  std::optional<SteppedLine> after(const LinePlace& place, CommitId child) { return take({place, child}); }
  std::optional<SteppedLine> take(const LineStep& step);
  bool knows(const LineStep& step) const { return answers_.contains(step); }
  /// Takes over an answer that another thread has found.
  void learn(const LineStep& step, const std::optional<SteppedLine>& place) { answers_.emplace(step, place); }

  /// Returns the blob that a commit has at a path, or no_blob. The first call for a path takes a step for
  /// each of its transitions.
  BlobId blob_in(CommitId commit, PathId path);

 private:
  static constexpr std::size_t most_bytes_in_diffs = std::size_t{48} << 20;

  std::optional<Counterpart> in_best_parent(const LinePlace& place);
  CommitDiff& diff_of(CommitId parent, CommitId child);
  std::optional<Counterpart> counterpart_of(const LinePlace& place, CommitId parent, CommitId child);
  std::optional<Counterpart> in_unchanged_file(const LinePlace& place, CommitId other) const;
  bool has_base_without(CommitId merge, PathId path);
  std::vector<FileEdit> edits_by_git(CommitId parent, CommitId child);

  const ScopedSnapshot& scoped_;
  const History& history_;
  FileReader& reader_;
  Candidates candidates_;
  std::unordered_map<PathId, BlobsAtPath> blobs_;
  LruCache<std::uint64_t, CommitDiff> diffs_{most_bytes_in_diffs};  // By the parent and the child.
  std::map<LineStep, std::optional<SteppedLine>> answers_;
  Rewrites rewrites_;
  std::optional<ObjectStore> objects_;  // Only for merges.
};

}  // namespace stoa::git
