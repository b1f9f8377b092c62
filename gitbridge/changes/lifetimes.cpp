#include "gitbridge/changes/lifetimes.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa::git {

bool keeps_untracked_files(const Snapshot& snapshot, CommitId stash, CommitId parent) {
  const Graph& graph = snapshot.state.graph();
  const Slice<CommitId> parents = graph.parents(stash);
  return parents.size() == 3 && parent == parents[2] && graph.parents(parent).empty() &&
         snapshot.history.details_of(parent).subject.starts_with("untracked files on ");
}

class Lifetimes::Batch {
 public:
  explicit Batch(const Lifetimes& lifetimes)
      : scoped_(lifetimes.scoped_), graph_(scoped_.graph()), covered_(lifetimes.covered_) {}

  /// Returns the line's lifetime, whose removals include merges that their bases may yet excuse. It notes the
  /// pairs of parents whose bases are needed for that.
  Lifetime sketch(const Presence& line) {
    Lifetime found;
    for (const CommitId commit : suspects_of(line)) {
      const std::vector<CommitId> holders = parents_that(Verb::hold, commit, line);
      if (holds(line, commit)) {
        if (holders.empty()) found.added.push_back(commit);
      } else if (!holders.empty() && !is_excused_by_stored_base(commit, line)) {
        found.removed.push_back(commit);
        for (const CommitId lacker : parents_that(Verb::lack, commit, line)) {
          for (const CommitId holder : holders) bases_.try_emplace(std::minmax(holder, lacker));
        }
      }
    }
    return found;
  }

  /// Finds the bases of all noted pairs, and leaves them with the keeper for later batches.
  void find_merge_bases(const Lifetimes& keeper) {
    std::vector<CommitPair> pairs;
    std::unique_lock lock(keeper.mutex_);
    for (auto& [pair, bases] : bases_) {
      const auto known = keeper.known_bases_.find(pair);
      if (known == keeper.known_bases_.end()) {
        pairs.push_back(pair);
      } else {
        bases = known->second;
      }
    }
    lock.unlock();
    // Pairs that lie near each other share most of their walk.
    std::ranges::sort(pairs, {}, [&](CommitPair pair) { return graph_.preorder(pair.first); });
    MergeBaseWalk(graph_).run(pairs,
                              [&](std::size_t pair, CommitId base) { bases_[pairs[pair]].push_back(base); });
    lock.lock();
    for (const CommitPair& pair : pairs) keeper.known_bases_.emplace(pair, bases_[pair]);
  }

  /// Returns whether a removal of the sketch is one. find_merge_bases() must have run.
  bool removes(CommitId commit, const Presence& line) const {
    const std::vector<CommitId> lackers = parents_that(Verb::lack, commit, line);
    return std::ranges::any_of(parents_that(Verb::hold, commit, line), [&](CommitId holder) {
      const auto has_removed_it = [&](CommitId lacker) {
        return std::ranges::any_of(bases_.at(std::minmax(holder, lacker)),
                                   [&](CommitId base) { return holds(line, base); });
      };
      return std::ranges::none_of(lackers, has_removed_it) &&
             !keeps_untracked_files(scoped_.snapshot(), commit, holder);
    });
  }

 private:
  enum class Verb { hold, lack };

  bool holds(const Presence& line, CommitId commit) const {
    return contains(line.held, graph_.preorder(commit));
  }

  /// Returns the covered commits that may add or remove the line, newest first.
  std::vector<CommitId> suspects_of(const Presence& line) const {
    std::vector<CommitId> commits =
        scoped_.follows_first_parents() ? std::vector<CommitId>() : graph_.merges_leaving(line.held);
    commits.insert(commits.end(), line.changes.begin(), line.changes.end());
    std::vector<std::pair<std::uint32_t, CommitId>> ranked;
    for (const CommitId commit : commits) {
      const std::uint32_t rank = covered_.rank_of(commit, graph_);
      if (rank != unranked) ranked.emplace_back(rank, commit);
    }
    sort_distinct(ranked);
    commits.clear();
    for (const auto& [rank, commit] : ranked) commits.push_back(commit);
    return commits;
  }

  /// Returns the parents that hold the line, or those that lack it. Under --first-parent the others do not
  /// count.
  std::vector<CommitId> parents_that(Verb verb, CommitId commit, const Presence& line) const {
    std::vector<CommitId> parents;
    for (const CommitId parent : graph_.parents(commit)) {
      if (holds(line, parent) == (verb == Verb::hold)) parents.push_back(parent);
      if (scoped_.follows_first_parents()) break;
    }
    return parents;
  }

  bool is_excused_by_stored_base(CommitId commit, const Presence& line) const {
    if (parents_that(Verb::lack, commit, line).empty()) return false;
    const std::optional<std::uint32_t> base = graph_.stored_merge_base(commit);
    return base && contains(line.held, *base);
  }

  const ScopedSnapshot& scoped_;
  const Graph& graph_;
  const SparseOrder& covered_;
  std::map<CommitPair, std::vector<CommitId>> bases_;
};

Lifetimes::Lifetimes(const ScopedSnapshot& scoped)
    : scoped_(scoped), covered_(scoped.selection().with_ancestors()) {}

std::vector<Lifetime> Lifetimes::of(std::span<const Presence> lines) const {
  Batch batch(*this);
  std::vector<Lifetime> found;
  found.reserve(lines.size());
  for (const Presence& line : lines) found.push_back(batch.sketch(line));
  batch.find_merge_bases(*this);
  for (std::size_t number = 0; number < lines.size(); ++number)
    std::erase_if(found[number].removed,
                  [&](CommitId commit) { return !batch.removes(commit, lines[number]); });
  return found;
}

}  // namespace stoa::git
