#include "gitbridge/history/state_writer.hpp"

#include <algorithm>
#include <cassert>
#include <set>
#include <unordered_map>

#include "gitbridge/history/graph_writer.hpp"
#include "gitbridge/history/reorder.hpp"

namespace stoa::git {
namespace {

std::uint32_t kinds_of(const std::vector<BlobState>& blobs) {
  std::uint32_t kinds = 0;
  for (const BlobState blob : blobs) kinds |= 1U << raw(blob.kind());
  return kinds;
}

void write_layer(const GraphWriter& graph, const StateDraft& draft, const std::vector<OddBlob>& odd,
                 CheckedFileWriter& file) {
  graph.write(file);
  file.add(draft.blobs.recent);
  file.add(draft.tips);
  file.add(odd);
  BlindEvents::write(draft.blind_events, file);
}

/// Leaves the draft with all its commits and blobs in a new frozen layer.
void freeze(StateDraft& draft, const History& history, unsigned threads, const StoreFile& store) {
  draft.thaw();
  const std::vector<bool> reached = draft.graph.reachable(draft.tips);
  const std::vector<CommitId> by_date = draft.graph.date_order(draft.tips, reached);
  if (by_date.size() != static_cast<std::size_t>(std::ranges::count(reached, true))) throw_cycle();
  const std::vector<OddBlob> odd = find_odd_blobs(draft.blobs, draft.max_file_size, history,
                                                  [&](CommitId commit) { return reached.at(raw(commit)); });
  draft.blind_events.clear();
  for (const OddBlob& one : odd) {
    if (is_blind(draft.blobs[one.blob], draft.max_file_size))
      std::ranges::copy(history.events_of(one.blob), std::back_inserter(draft.blind_events));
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
  draft.blind_events.clear();
}

IsReached reached_after(const OrderPatch& patch, const FrozenState& frozen) {
  std::unordered_map<CommitId, bool> patched;
  for (const std::uint32_t rank : patch.removed) patched[frozen.date_order.commits[rank]] = false;
  for (const OrderPatch::Placed placed : patch.placed) patched[placed.commit] = true;
  const bool reaches_all = frozen.date_order.commits.size() == frozen.graph.end();
  return [patched = std::move(patched), reaches_all, &frozen](CommitId commit) {
    if (const auto found = patched.find(commit); found != patched.end()) return found->second;
    return raw(commit) < frozen.graph.end() &&
           (reaches_all || frozen.date_order.ranks[frozen.graph.subtree(commit).begin] != unranked);
  };
}

State::Header header_of(const StateDraft& draft, const std::vector<OddBlob>& recent, const History& history,
                        const IsReached& is_reached) {
  State::Header header{.max_file_size = draft.max_file_size,
                       .shallow = draft.rewrites.shallow,
                       .kinds = draft.frozen.kinds | kinds_of(draft.blobs.recent)};
  header.lacks_objects = !draft.missing_trees.empty() || (header.kinds >> raw(BlobKind::missing) & 1) != 0;
  count_unsearched(draft.frozen.odd_blobs.all(), history, is_reached, header.unsearched);
  count_unsearched(recent, history, is_reached, header.unsearched);
  std::set<ObjectId> trees;
  for (const auto& [commit, tree] : draft.missing_trees) {
    if (is_reached(commit)) trees.insert(tree);
  }
  header.unsearched.missing += trees.size();
  return header;
}

/// Nothing if the orders have changed too much.
std::optional<std::string> recent_layer(const StateDraft& draft, const History& history, std::size_t budget) {
  const FrozenState& frozen = draft.frozen;
  const GraphWriter numbered(draft.graph, frozen.graph);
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
  constexpr std::size_t blobs_per_commit = 32;
  constexpr std::size_t steps_per_commit = 4;
  std::optional<std::string> recent;
  if (draft.frozen.file && draft.graph.size() <= options.recent_commits &&
      draft.blobs.recent.size() + draft.blobs.changed.size() <= blobs_per_commit * options.recent_commits) {
    recent = recent_layer(draft, history, steps_per_commit * options.recent_commits);
  }
  if (!recent) {
    freeze(draft, history, options.threads, store);
    recent = recent_layer(draft, history, /*budget=*/0);
  }
  assert(recent);
  return {std::move(draft.frozen), store(*recent)};
}

}  // namespace stoa::git
