// The history of one path, without the commits that leave it alone.
//
// A *stand* is a commit that changes the path against its first parent, with all that descend from it along
// first parents before the next change. A line is followed from stand to stand: git/git has 80,000 commits,
// and its busiest file 4,000 stands.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "gitbridge/diff/common_parts.hpp"
#include "gitbridge/history/presence.hpp"
#include "gitbridge/history/regions.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

/// The stands of a path, which are numbered from 0. For one thread. The scope must outlive it.
class Stands {
 public:
  static constexpr std::uint32_t none = Regions::none;

  /// A parent of a stand's commit from which lines may come as they are.
  struct Source {
    CommitId parent{};
    std::uint32_t stand = 0;
    CommonParts parts;
  };
  /// Some lines of a stand.
  struct Lines {
    std::uint32_t stand = 0;
    Passage passage;
  };

  /// It takes a step for each transition at the path.
  Stands(const ScopedSnapshot& scoped, PathId path);

  std::uint32_t size() const { return static_cast<std::uint32_t>(commits_.size()); }
  /// Returns `none` for a commit whose first parents never had the path.
  std::uint32_t stand_of(CommitId commit) const { return regions_.at(scoped_.graph().preorder(commit)); }
  CommitId commit_of(std::uint32_t stand) const { return commits_[stand]; }
  /// These return no_blob where there is no file.
  BlobId blob_of(std::uint32_t stand) const { return stand == none ? no_blob : blobs_[stand]; }
  BlobId blob_in(CommitId commit) const { return blob_of(stand_of(commit)); }
  /// Returns the stand of the first parent, or `none`.
  std::uint32_t before(std::uint32_t stand) const { return earlier_[stand]; }
  /// Returns the stands whose commits have a parent in this one.
  std::span<const std::uint32_t> after(std::uint32_t stand);

  /// Returns the parents that have the file. If one has it just as it is, that is the only source.
  const std::vector<Source>& sources_of(std::uint32_t stand);
  /// Returns some lines as they are in the first source that has them in a common part.
  std::optional<Lines> carry_back(const Lines& lines);

  /// Returns where those stands are that pass a test. `held` must list them all.
  Presence presence_of(std::span<const std::uint32_t> held,
                       const std::function<bool(std::uint32_t)>& is_held);

 private:
  struct Changes;
  Stands(const ScopedSnapshot& scoped, Changes changes);

  const ScopedSnapshot& scoped_;
  std::vector<CommitId> commits_;
  std::vector<BlobId> blobs_;
  Regions regions_;
  std::vector<std::uint32_t> earlier_;
  std::vector<std::optional<std::vector<Source>>> sources_;
  // These two list after() for all stands, once it has been called.
  std::vector<std::uint32_t> later_starts_;
  std::vector<std::uint32_t> later_;
};

/// Keeps the stands of the paths that are asked about. For one thread.
class StandsByPath {
 public:
  explicit StandsByPath(const ScopedSnapshot& scoped) : scoped_(scoped) {}
  Stands& operator[](PathId path) { return stands_.try_emplace(path, scoped_, path).first->second; }

 private:
  const ScopedSnapshot& scoped_;
  std::unordered_map<PathId, Stands> stands_;
};

/// Returns the parents of a commit, or only the first if the scope follows those.
std::vector<CommitId> followed_parents(const ScopedSnapshot& scoped, CommitId commit);

}  // namespace stoa::git
