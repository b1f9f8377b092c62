#include "gitbridge/update/plan.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "base/sorting.hpp"
#include "gitbridge/update/renames.hpp"

namespace stoa::git {
namespace {

/// Returns a path in which each number, with any dots within it, is one 0.
std::string without_numbers(std::string_view path) {
  std::string pattern;
  for (const char byte : path) {
    if (byte < '0' || byte > '9') {
      pattern += byte;
    } else if (pattern.ends_with("0.")) {
      pattern.pop_back();
    } else if (!pattern.ends_with('0')) {
      pattern += '0';
    }
  }
  return pattern;
}

/// Gives each blob its parents and its family. It must meet parents before their children.
class Planner {
 public:
  Planner(const Backlog& backlog, ObjectStore& objects) : backlog_(backlog), objects_(objects) {}

  /// Plans stored blobs that can be read now. They go by the dates of their first transitions, so that each
  /// can be aligned with the one before it at its path.
  void plan_late_blobs(std::span<const BlobId> blobs) {
    struct Late {
      std::int64_t time;
      PathId path;
      BlobId blob;
      auto operator<=>(const Late&) const = default;
    };
    std::vector<Late> late;
    for (const BlobId blob : blobs) {
      Late first{INT64_MAX, PathId{}, blob};
      for (const Transition& transition : backlog_.history.transitions_of(blob)) {
        first = std::min(first, Late{backlog_.state.graph.time(transition.commit), transition.path, blob});
      }
      late.push_back(first);
    }
    std::ranges::sort(late);
    for (const Late& blob : late) plan({.path = blob.path, .after = blob.blob}, /*renamed=*/no_blob);
  }

  /// Plans the blobs that a commit is the first to bring. Added files come last, as they may be renames.
  void plan_commit(const std::vector<Change>& changes) {
    std::vector<Change> added;
    std::vector<Change> deleted;
    for (const Change& change : changes) {
      if (change.after == no_blob) {
        if (state_of(change.before).kind() != BlobKind::submodule) deleted.push_back(change);
      } else if (is_due(change.after) && change.before == no_blob && change.merged == no_blob) {
        added.push_back(change);
      } else if (is_due(change.after)) {
        plan(change, /*renamed=*/no_blob);
      }
    }
    if (added.empty()) return;
    // A file that moved unchanged is no source for the others.
    std::vector<BlobId> kept;
    for (const Change& change : changes) kept.push_back(change.after);
    std::ranges::sort(kept);
    std::erase_if(deleted,
                  [&](const Change& change) { return std::ranges::binary_search(kept, change.before); });
    const std::vector<BlobId> sources = guess_renames(backlog_, objects_, added, deleted);
    for (std::size_t next = 0; next < added.size(); ++next) {
      // The commit may bring one blob at several paths, and it is planned only once.
      if (is_due(added[next].after)) plan(added[next], sources[next]);
    }
  }

  /// Plans a blob whose parents are not known, unless it needs no job or has one.
  void plan_if_due(PathId path, BlobId blob) {
    if (blob != no_blob && is_due(blob)) plan({.path = path, .after = blob}, /*renamed=*/no_blob);
  }

  /// Returns the families sorted by path, so that the files of one folder tend to share a segment.
  std::vector<Family> finish() && {
    for (Family& family : families_)
      radix_sort(family.jobs, [&](const Job& job) { return strands_[raw(job.blob) - first_blob_]; });
    std::ranges::stable_sort(families_, {},
                             [&](const Family& family) { return backlog_.name_of(family.path); });
    return std::move(families_);
  }

 private:
  static constexpr std::uint32_t no_family = UINT32_MAX;

  /// The files without a parent whose paths differ only in their numbers.
  struct Siblings {
    BlobId latest = no_blob;
    std::uint32_t count = 0;
  };

  BlobState state_of(BlobId blob) const { return backlog_.state.blobs[blob]; }
  /// Returns the index of the family that has a job for the blob, or `no_family`.
  std::uint32_t family_of(BlobId blob) const {
    return blob == no_blob || raw(blob) < first_blob_ ? no_family : family_numbers_[raw(blob) - first_blob_];
  }
  /// Returns whether the blob is new, is no submodule, and has no job yet.
  bool is_due(BlobId blob) const {
    return raw(blob) >= backlog_.history.blobs() && state_of(blob).kind() == BlobKind::unread &&
           family_of(blob) == no_family;
  }

  /// Adds the job for `change.after`. `renamed` is the blob that it may have been renamed from, or no_blob.
  void plan(const Change& change, BlobId renamed) {
    const auto latest = latest_at_path_.try_emplace(change.path, no_blob).first;
    Job job{change.after};
    std::uint32_t family = no_family;
    // The job joins the family of the first candidate that has one. Families are loaded independently, so a
    // parent must be in that same family, or be indexed already.
    const auto take_if_usable = [&](BlobId& chosen, BlobId parent) {
      if (chosen != no_blob || parent == no_blob || parent == job.parents[0]) return;
      if (family == no_family) family = family_of(parent);
      if (state_of(parent).is_indexed() || (family != no_family && family_of(parent) == family))
        chosen = parent;
    };
    // The candidates for the first parent are tried from the likeliest to the least likely.
    for (const BlobId parent : {change.before, change.merged, renamed, latest->second})
      take_if_usable(job.parents[0], parent);
    take_if_usable(job.parents[1], change.merged);
    std::uint32_t& strand = strands_[raw(job.blob) - first_blob_];
    for (const BlobId parent : job.parents) {
      if (family_of(parent) != no_family) strand = std::max(strand, strands_[raw(parent) - first_blob_]);
    }
    if (job.parents[0] == no_blob) {
      Siblings& siblings = by_pattern_[without_numbers(backlog_.name_of(change.path))];
      // One thread loads a family, and one searches it, so it must not take in files without end.
      constexpr std::uint32_t most_siblings = 24;
      if (siblings.count % most_siblings != 0) take_if_usable(job.parents[0], siblings.latest);
      siblings = {job.blob, siblings.count + 1};
      ++last_strand_;
      strand = last_strand_;
    }
    if (family == no_family) {
      family = static_cast<std::uint32_t>(families_.size());
      families_.push_back({change.path, {}});
    }
    families_[family].jobs.push_back(job);
    family_numbers_[raw(job.blob) - first_blob_] = family;
    latest->second = job.blob;
  }

  const Backlog& backlog_;
  ObjectStore& objects_;
  std::vector<Family> families_;
  std::uint32_t first_blob_ = backlog_.state.blobs.frozen.size();  // No frozen blob gets a job.
  std::vector<std::uint32_t> family_numbers_ =
      std::vector<std::uint32_t>(backlog_.state.blobs.recent.size(), no_family);
  // The blob last planned at each path is the parent of last resort, as for a file that comes back.
  std::unordered_map<PathId, BlobId> latest_at_path_;
  // Generated pages are often kept for each release, as in v1.2/api.json. So a file that has no parent is
  // aligned with the last such file whose path differs only in its numbers.
  std::unordered_map<std::string, Siblings> by_pattern_;
  // Each file of such a family is a *strand*, and they are loaded one after the other, so that a parent is
  // still at hand for its children. No blob has an earlier strand than its parents.
  std::vector<std::uint32_t> strands_ = std::vector<std::uint32_t>(backlog_.state.blobs.recent.size());
  std::uint32_t last_strand_ = 0;
};

/// Renumbers the new blobs in the order of their jobs. The versions of a file tend to match together, and a
/// search then finds their states and transitions on neighbouring pages.
void number_by_family(Backlog& backlog, std::vector<Family>& families) {
  const std::uint32_t first = backlog.chunk.blobs.first();
  std::vector<BlobId> ids(backlog.chunk.blobs.size(), no_blob);
  BlobId next{first};
  const auto assign_once = [&](BlobId& id) {
    if (id != no_blob) return;
    id = next;
    next = successor(next);
  };
  const auto renumber = [&](BlobId& blob) {
    if (blob == no_blob || raw(blob) < first) return;
    BlobId& id = ids[raw(blob) - first];
    assign_once(id);
    blob = id;
  };
  for (Family& family : families) {
    for (Job& job : family.jobs) {
      renumber(job.blob);
      for (BlobId& parent : job.parents) renumber(parent);
    }
  }
  // A new blob without a job, such as that of the submodules, comes last.
  for (BlobId& id : ids) assign_once(id);
  backlog.renumber_blobs(ids);
}

}  // namespace

std::vector<Family> plan_blobs(Backlog& backlog, ObjectStore& objects, std::span<const BlobId> late) {
  Planner planner(backlog, objects);
  planner.plan_late_blobs(late);
  // Parents come before their children, so that a blob is planned after those that it was made from.
  for (auto commit = backlog.order.rbegin(); commit != backlog.order.rend(); ++commit) {
    planner.plan_commit(backlog.changes[backlog.index_of(*commit)]);
  }
  // Where a tree was missing or has come, a new blob may be known only as one that a commit took away.
  for (const std::vector<Change>& changes : backlog.changes) {
    for (const Change& change : changes) {
      for (const BlobId blob : {change.before, change.merged}) planner.plan_if_due(change.path, blob);
    }
  }
  std::vector<Family> families = std::move(planner).finish();
  number_by_family(backlog, families);
  return families;
}

}  // namespace stoa::git
