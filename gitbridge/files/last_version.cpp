#include "gitbridge/files/last_version.hpp"

#include <algorithm>
#include <map>

namespace stoa::git {
namespace {

CommitId leading_tip(const Selection& selection, std::optional<CommitId> head) {
  const std::optional<std::vector<CommitId>>& tips = selection.tips();
  const std::optional<CommitId> wanted = tips && tips->size() == 1 ? tips->front() : head;
  return wanted && selection.rank_of(*wanted) != unranked ? *wanted : selection.commit(0);
}

/// Chooses among the versions at one path. The scope and the transitions must outlive it.
class VersionChooser {
 public:
  VersionChooser(const ScopedSnapshot& scoped, const std::vector<Transition>& transitions)
      : scoped_(scoped), transitions_(transitions), blobs_(transitions, scoped.graph()) {}

  /// Returns the rank of the newest selected commit that has the version, or `unranked`.
  std::uint32_t newest_holder(BlobId version) const {
    const auto weight_of = [&](const Transition& transition) {
      return std::int64_t{transition.blob == version ? 1 : 0};
    };
    return scoped_.selection().newest(weights_held(transitions_, scoped_.graph(), weight_of).take());
  }

  BlobId last_version(CommitId tip, std::span<const CommitId> removals) const {
    if (const BlobId living = blobs_.in(tip); living != no_blob) return living;
    const std::vector<BlobId> removed = removed_versions(removals);
    if (const std::optional<BlobId> written = last_written(removed)) return *written;
    // The versions were written outside the selected commits, as before the start of a range.
    if (!removed.empty()) return removed.front();
    const Selection& selection = scoped_.selection();
    return blobs_.in(selection.commit(selection.newest(holders_of(transitions_, scoped_.graph()))));
  }

 private:
  /// Returns the versions that the commit's parents have, as far as the scope follows those.
  std::vector<BlobId> versions_before(CommitId commit) const {
    std::vector<BlobId> versions;
    for (const CommitId parent : scoped_.graph().parents(commit)) {
      if (const BlobId version = blobs_.in(parent); version != no_blob) versions.push_back(version);
      if (scoped_.follows_first_parents()) break;
    }
    return versions;
  }

  /// Returns the versions that the removals took away, in their order, unless no selected commit has them.
  std::vector<BlobId> removed_versions(std::span<const CommitId> removals) const {
    std::vector<BlobId> versions;
    for (const CommitId removal : removals) {
      for (const BlobId version : versions_before(removal)) {
        if (newest_holder(version) != unranked) versions.push_back(version);
      }
    }
    return versions;
  }

  /// Returns the version that a selected commit wrote last, among the given ones or, with none, among all.
  std::optional<BlobId> last_written(std::span<const BlobId> among) const {
    std::map<std::uint32_t, Transition> arrivals_by_rank;
    for (const Transition& transition : transitions_) {
      if (!transition.arrives || (!among.empty() && std::ranges::count(among, transition.blob) == 0))
        continue;
      const std::uint32_t rank = scoped_.selection().rank_of(transition.commit);
      if (rank != unranked) arrivals_by_rank.emplace(rank, transition);
    }
    for (const auto& [rank, arrival] : arrivals_by_rank) {
      // A merge that takes the version from a parent has not written it, and nor has a change of mode.
      if (std::ranges::count(versions_before(arrival.commit), arrival.blob) == 0) return arrival.blob;
    }
    return std::nullopt;
  }

  const ScopedSnapshot& scoped_;
  const std::vector<Transition>& transitions_;
  BlobsAtPath blobs_;
};

}  // namespace

LastVersions::LastVersions(const ScopedSnapshot& scoped, std::optional<CommitId> head)
    : scoped_(scoped), tip_(leading_tip(scoped.selection(), head)) {}

bool LastVersions::needs_removals(const Intervals& held) const {
  return !contains(held, scoped_.graph().preorder(tip_));
}

std::uint32_t LastVersions::newest_holder(const std::vector<Transition>& transitions,
                                          std::span<const CommitId> removals) const {
  const VersionChooser versions(scoped_, transitions);
  return versions.newest_holder(versions.last_version(tip_, removals));
}

}  // namespace stoa::git
