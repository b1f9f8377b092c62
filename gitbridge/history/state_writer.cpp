#include "gitbridge/history/state_writer.hpp"

#include <algorithm>
#include <cassert>
#include <set>
#include <unordered_map>

#include "gitbridge/history/graph_writer.hpp"
#include "gitbridge/history/reorder.hpp"

namespace stoa::git {
namespace {

/// Returns a word whose bit k is set if one of the blobs has kind k.
std::uint32_t kinds_of(const std::vector<BlobState>& blobs) {
  std::uint32_t kinds = 0;
  for (const BlobState blob : blobs) kinds |= 1U << raw(blob.kind());
  return kinds;
}

/// Adds the sections that a StateLayer reads.
void write_layer(const GraphWriter& graph, const StateDraft& draft, const std::vector<OddBlob>& odd,
                 CheckedFileWriter& file) {
  graph.write(file);
  file.add(draft.blobs.recent);
  file.add(draft.tips);
  file.add(odd);
  BlindTransitions::write(draft.blind_transitions, file);
}

/// Stores all of the draft's commits and blobs as a new frozen layer, and leaves it with no recent ones.
void freeze(StateDraft& draft, const History& history, unsigned threads, const StoreFile& store) {
  draft.thaw();
  const std::vector<bool> reached = draft.graph.reachable(draft.tips);
  const std::vector<CommitId> by_date = draft.graph.date_order(draft.tips, reached);
  // The commits of a cycle wait for each other, and never get into the order.
  if (by_date.size() != static_cast<std::size_t>(std::ranges::count(reached, true))) throw_cycle();
  const std::vector<OddBlob> odd = find_odd_blobs(draft.blobs, draft.max_file_size, history,
                                                  [&](CommitId commit) { return reached.at(raw(commit)); });
  // They are listed anew, as a blob that has arrived, or a new size limit, changes which blobs are blind.
  draft.blind_transitions.clear();
  for (const OddBlob& one : odd) {
    if (is_blind(draft.blobs[one.blob], draft.max_file_size))
      std::ranges::copy(history.transitions_of(one.blob), std::back_inserter(draft.blind_transitions));
  }

  const GraphLayer nothing_below;
  GraphWriter graph(draft.graph, nothing_below);
  if (threads > 0) graph.find_merge_bases(threads);
  const auto preorder_of = [&](CommitId commit) { return graph.preorder(commit); };
  CheckedFileWriter file;
  write_layer(graph, draft, odd, file);
  FrozenOrder::write(by_date, draft.graph, preorder_of, file);
  FrozenOrder::write(draft.graph.walk_order(draft.tips, /*first_parent=*/false), draft.graph, preorder_of,
                     file);
  file.add(std::vector{kinds_of(draft.blobs.recent)});

  draft.frozen = FrozenState(store(std::move(file).finish()));
  draft.graph = {draft.frozen.graph.end()};
  draft.blobs = {draft.frozen.blobs};
  draft.blind_transitions.clear();
}

/// Returns the test of whether a ref reaches a commit, given the patch of the date order. `frozen` must
/// outlive it.
IsReached reached_after(const OrderPatch& patch, const FrozenState& frozen) {
  std::unordered_map<CommitId, bool> patched;
  for (const std::uint32_t rank : patch.removed) patched[frozen.date_order.commits[rank]] = false;
  for (const OrderPatch::Placed placed : patch.placed) patched[placed.commit] = true;
  // Usually every frozen commit was reached, and then no rank need be looked up.
  const bool reaches_all = frozen.date_order.commits.size() == frozen.graph.end();
  return [patched = std::move(patched), reaches_all, &frozen](CommitId commit) {
    if (const auto found = patched.find(commit); found != patched.end()) return found->second;
    return raw(commit) < frozen.graph.end() &&
           (reaches_all || frozen.date_order.ranks[frozen.graph.subtree(commit).begin] != unranked);
  };
}

/// Returns the header of the recent layer. `recent` are the odd blobs that are not frozen.
State::Header header_of(const StateDraft& draft, const std::vector<OddBlob>& recent, const History& history,
                        const IsReached& is_reached) {
  State::Header header{.max_file_size = draft.max_file_size,
                       .shallow = draft.rewrites.shallow,
                       .kinds = draft.frozen.kinds | kinds_of(draft.blobs.recent)};
  header.lacks_objects = !draft.missing_trees.empty() || (header.kinds >> raw(BlobKind::missing) & 1) != 0;
  count_unsearched(draft.frozen.odd_blobs.all(), history, is_reached, header.unsearched);
  count_unsearched(recent, history, is_reached, header.unsearched);
  // A tree that several commits lack counts once.
  std::set<ObjectId> trees;
  for (const auto& [commit, tree] : draft.missing_trees) {
    if (is_reached(commit)) trees.insert(tree);
  }
  header.unsearched.missing += trees.size();
  return header;
}

/// Returns the bytes of the recent layer, or nothing if patching an order takes more than `budget` steps.
std::optional<std::string> recent_layer(const StateDraft& draft, const History& history, std::size_t budget) {
  const FrozenState& frozen = draft.frozen;
  const GraphWriter numbered(draft.graph, frozen.graph);
  // reorder() works on a stored graph, so the recent commits are first written to a file in memory.
  CheckedFileWriter graph_only;
  numbered.write(graph_only);
  const CheckedFile graph_file(std::move(graph_only).finish());
  SectionReader sections(graph_file);
  const Graph graph(frozen.graph, GraphLayer(sections));

  const TipChanges tips(frozen.read_tips(), draft.tips, graph.size());
  const std::optional<OrderPatch> by_date = reorder(OrderKind::date, frozen.date_order, graph, tips, budget);
  const std::optional<OrderPatch> by_walk = reorder(OrderKind::walk, frozen.walk_order, graph, tips, budget);
  if (!by_date || !by_walk) return std::nullopt;
  const IsReached is_reached = reached_after(*by_date, frozen);
  const std::vector<OddBlob> odd = find_odd_blobs(draft.blobs, draft.max_file_size, history, is_reached);
  std::vector<State::ChangedBlob> changed;
  for (const auto& [blob, state] : draft.blobs.changed) changed.push_back({blob, state});

  CheckedFileWriter file;
  write_layer(numbered, draft, odd, file);
  by_date->write(frozen.date_order, graph, file);
  by_walk->write(frozen.walk_order, graph, file);
  file.add(changed);
  file.add(draft.stale);
  file.add(encoded(draft.rewrites));
  file.add(encoded(draft.missing_trees));
  file.add(std::vector{header_of(draft, odd, history, is_reached)});
  file.add(draft.attribute_files);
  return std::move(file).finish();
}

}  // namespace

State write_state(StateDraft draft, const History& history, const StateOptions& options,
                  const StoreFile& store) {
  // Every update writes the recent blobs and works out the patches again, so those are bounded too: a few
  // commits can bring many blobs, and one moved ref can reorder many commits.
  constexpr std::size_t blobs_per_commit = 32;
  constexpr std::size_t steps_per_commit = 4;
  std::optional<std::string> recent;
  if (draft.frozen.file && draft.graph.size() <= options.recent_commits &&
      draft.blobs.recent.size() + draft.blobs.changed.size() <= blobs_per_commit * options.recent_commits) {
    recent = recent_layer(draft, history, steps_per_commit * options.recent_commits);
  }
  if (!recent) {
    freeze(draft, history, options.threads, store);
    // The frozen orders were made from these very tips, so the patches are empty and take no step.
    recent = recent_layer(draft, history, /*budget=*/0);
  }
  assert(recent);
  return {std::move(draft.frozen), store(*recent)};
}

}  // namespace stoa::git
