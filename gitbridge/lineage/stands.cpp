#include "gitbridge/lineage/stands.hpp"

#include <algorithm>
#include <numeric>

#include "base/sorting.hpp"

namespace stoa::git {

std::vector<CommitId> followed_parents(const ScopedSnapshot& scoped, CommitId commit) {
  std::vector<CommitId> parents;
  for (const CommitId parent : scoped.graph().parents(commit)) {
    if (parents.empty() || !scoped.follows_first_parents()) parents.push_back(parent);
  }
  return parents;
}

/// Each commit that changes a path, and the blob that it leaves there.
struct Stands::Changes {
  Changes(const History& history, PathId path) {
    std::vector<Transition> transitions = transitions_at(history, path, [](BlobId) { return true; });
    radix_sort(transitions, [](const Transition& transition) { return raw(transition.commit); });
    for (const Transition& transition : transitions) {
      if (commits.empty() || commits.back() != transition.commit) {
        commits.push_back(transition.commit);
        blobs.push_back(no_blob);
      }
      if (transition.arrives) blobs.back() = transition.blob;
    }
  }

  std::vector<CommitId> commits;
  std::vector<BlobId> blobs;
};

Stands::Stands(const ScopedSnapshot& scoped, PathId path)
    : Stands(scoped, Changes(scoped.snapshot().history, path)) {}

Stands::Stands(const ScopedSnapshot& scoped, Changes changes)
    : scoped_(scoped),
      commits_(std::move(changes.commits)),
      blobs_(std::move(changes.blobs)),
      regions_(scoped.graph(), commits_) {
  for (const CommitId commit : commits_) {
    const Slice<CommitId> parents = scoped.graph().parents(commit);
    earlier_.push_back(parents.empty() ? none : stand_of(parents[0]));
  }
}

std::span<const std::uint32_t> Stands::after(std::uint32_t stand) {
  if (later_starts_.empty()) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
    for (std::uint32_t later = 0; later < commits_.size(); ++later) {
      for (const CommitId parent : scoped_.graph().parents(commits_[later])) {
        if (const std::uint32_t earlier = stand_of(parent); earlier != none)
          edges.emplace_back(earlier, later);
      }
    }
    sort_distinct(edges);
    later_starts_.resize(commits_.size() + 1);
    for (const auto& [earlier, later] : edges) {
      ++later_starts_[earlier + 1];
      later_.push_back(later);
    }
    std::partial_sum(later_starts_.begin(), later_starts_.end(), later_starts_.begin());
  }
  return std::span(later_).subspan(later_starts_[stand], later_starts_[stand + 1] - later_starts_[stand]);
}

const std::vector<Stands::Source>& Stands::sources_of(std::uint32_t stand) {
  sources_.resize(commits_.size());
  if (sources_[stand]) return *sources_[stand];
  std::vector<Source> sources;
  for (const CommitId parent : followed_parents(scoped_, commits_[stand])) {
    const std::uint32_t earlier = stand_of(parent);
    if (blob_of(earlier) == no_blob || blobs_[stand] == no_blob) continue;
    if (blobs_[earlier] == blobs_[stand]) sources.clear();
    sources.push_back({parent, earlier});
    if (blobs_[earlier] == blobs_[stand]) break;
  }
  for (Source& source : sources)
    source.parts = CommonParts(scoped_.snapshot(), blobs_[source.stand], blobs_[stand]);
  return sources_[stand].emplace(std::move(sources));
}

std::optional<Stands::Lines> Stands::carry_back(const Lines& lines) {
  for (const Source& source : sources_of(lines.stand)) {
    if (const std::optional<Passage> passage = source.parts.carry(new_side, lines.passage))
      return Lines{source.stand, *passage};
  }
  return std::nullopt;
}

Presence Stands::presence_of(std::span<const std::uint32_t> held,
                             const std::function<bool(std::uint32_t)>& is_held) {
  Presence presence;
  Coverage coverage;
  const auto add = [&](std::uint32_t stand, int amount) {
    coverage.add(scoped_.graph().subtree(commits_[stand]), amount);
    presence.changes.push_back(commits_[stand]);
  };
  for (const std::uint32_t stand : held) {
    if (const std::uint32_t earlier = before(stand); earlier == none || !is_held(earlier)) add(stand, 1);
    for (const std::uint32_t later : after(stand)) {
      if (!is_held(later) && before(later) == stand) add(later, -1);
    }
  }
  presence.held = coverage.take();
  return presence;
}

}  // namespace stoa::git
