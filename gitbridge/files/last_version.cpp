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

}  // namespace

LastVersions::LastVersions(const ScopedSnapshot& scoped, std::optional<CommitId> head)
    : scoped_(scoped), tip_(leading_tip(scoped.selection(), head)) {}

bool LastVersions::needs_removals(const Intervals& held) const {
  return !contains(held, scoped_.graph().preorder(tip_));
}

std::uint32_t LastVersions::newest_holder(const PathHistory& file, std::span<const CommitId> removals) const {
  return scoped_.selection().newest(file.holders_of(last_version(file, removals)));
}

/// Returns the parents that the scope follows.
std::vector<CommitId> LastVersions::parents_of(CommitId commit) const {
  std::vector<CommitId> parents;
  for (const CommitId parent : scoped_.graph().parents(commit)) {
    parents.push_back(parent);
    if (scoped_.follows_first_parents()) break;
  }
  return parents;
}

/// Returns the versions that the removals took away, in their order, unless no selected commit has them.
std::vector<BlobId> LastVersions::removed_versions(const PathHistory& file,
                                                   std::span<const CommitId> removals) const {
  std::vector<BlobId> versions;
  for (const CommitId removal : removals) {
    for (const CommitId parent : parents_of(removal)) {
      const std::optional<BlobId> version = file.version_in(parent);
      if (version && scoped_.selection().newest(file.holders_of(*version)) != unranked)
        versions.push_back(*version);
    }
  }
  return versions;
}

/// Returns the version that the newest selected commit wrote, among the given ones or, with none, among all.
std::optional<BlobId> LastVersions::last_written(const PathHistory& file,
                                                 std::span<const BlobId> among) const {
  std::map<std::uint32_t, Event> arrivals_by_rank;
  for (const Event& event : file.events()) {
    if (!event.arrives || (!among.empty() && std::ranges::find(among, event.blob) == among.end())) continue;
    const std::uint32_t rank = scoped_.selection().rank_of(event.commit);
    if (rank != unranked) arrivals_by_rank.emplace(rank, event);
  }
  for (const auto& [rank, arrival] : arrivals_by_rank) {
    // A merge that takes the version from a parent has not written it, and nor has a change of mode.
    bool is_inherited = false;
    for (const CommitId parent : parents_of(arrival.commit))
      is_inherited |= file.version_in(parent) == arrival.blob;
    if (!is_inherited) return arrival.blob;
  }
  return std::nullopt;
}

BlobId LastVersions::last_version(const PathHistory& file, std::span<const CommitId> removals) const {
  if (const std::optional<BlobId> living = file.version_in(tip_)) return *living;
  const std::vector<BlobId> removed = removed_versions(file, removals);
  if (const std::optional<BlobId> written = last_written(file, removed)) return *written;
  // The versions were written outside the selected commits, as before the start of a range.
  if (!removed.empty()) return removed.front();
  const Selection& selection = scoped_.selection();
  return file.version_in(selection.commit(selection.newest(file.presence().held))).value();
}

}  // namespace stoa::git
