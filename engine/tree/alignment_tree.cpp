#include "engine/tree/alignment_tree.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "base/ids.hpp"

namespace stoa {

VersionId AlignmentTree::id_of(std::uint32_t string) const { return VersionId{raw(first_) + string}; }

std::uint32_t AlignmentTree::number_of(VersionId version) const { return raw(version) - raw(first_); }

VersionId AlignmentTree::add(std::string_view text, std::span<const Common> runs) {
  const auto string = static_cast<std::uint32_t>(members_.size());
  trie_.add_string(rope_for(text, runs));
  std::vector<Common>& own_runs = members_.emplace_back().runs;
  own_runs.assign(runs.begin(), runs.end());

  // Step A: find αᵃ before every edit, then insert the suffixes that start in αᵃδ.
  for (Common& run : own_runs) {
    if (run.asks_tree) run.owned = trie_.repeated_suffix(slice_of(string, run), run.owned);
    run.repeated_in_parent = run.owned;
  }
  insert_owned(string);

  // Step B: find α* in the tree as it is now, then insert the longer suffixes.
  std::vector<Offset> repeated;
  repeated.reserve(own_runs.size());
  for (const Common& run : own_runs)
    repeated.push_back(run.asks_tree ? trie_.repeated_suffix(slice_of(string, run), run.owned) : run.owned);
  for (std::size_t number = 0; number < own_runs.size(); ++number)
    own(string, own_runs[number], repeated[number]);

  // Step C: put (β/δ) on the terminal arcs of all other positions.
  keep_runs(string);
  return id_of(string);
}

Rope AlignmentTree::rope_for(std::string_view text, std::span<const Common> runs) {
  Rope rope;
  const auto add_new_bytes = [&](std::size_t end) {
    std::string_view bytes = text.substr(rope.size(), end - rope.size());
    if (bytes_ == Bytes::copied && !bytes.empty()) bytes = copies_.emplace_back(bytes);
    rope = rope + Rope(bytes);
  };
  for (const Common& run : runs) {
    assert(run.length > 0 && run.offset >= rope.size() && run.owned <= run.length);
    assert(holds(run.parent) || !run.asks_tree);
    if (!holds(run.parent)) continue;
    add_new_bytes(run.offset);
    rope = rope + this->text(run.parent).slice(run.parent_offset, run.parent_offset + run.length);
  }
  add_new_bytes(text.size());
  return rope;
}

void AlignmentTree::insert_owned(std::uint32_t string) {
  Offset covered = 0;
  for (const Common& run : members_[string].runs) {
    if (run.owned == run.length) continue;
    trie_.insert(string, covered, run.offset);
    covered = run.end() - run.owned;
  }
  trie_.insert(string, covered, trie_.string(string).size());
}

void AlignmentTree::own(std::uint32_t string, Common& run, Offset length) {
  assert(run.owned <= length && length <= run.length);
  trie_.insert(string, run.end() - length, run.end() - run.owned);
  run.owned = length;
}

void AlignmentTree::keep_runs(std::uint32_t string) {
  const std::vector<Common>& runs = members_[string].runs;
  for (std::uint32_t number = 0; number < runs.size(); ++number) {
    const Common& run = runs[number];
    if (!holds(run.parent) || run.owned == run.length) continue;
    const RunId id{string, number};
    members_[number_of(run.parent)].sharers.insert(
        {static_cast<int>(std::bit_width(run.length)), run.parent_offset, id});
    if (!run.asks_tree) continue;
    edits_.emplace(trie_.string(string).piece_at(run.end() - 1).data(), id);
    unsettled_.emplace(id, run.length);
  }
}

void AlignmentTree::settle() {
  // Owning more inserts leaves, which can deepen others in turn, so this goes on until nothing changes.
  for (;;) {
    for (const SuffixTree::Deepening& deepening : trie_.take_deepenings()) unsettle_edits_within(deepening);
    if (unsettled_.empty()) return;
    for (const auto& [id, length] : std::exchange(unsettled_, {})) {
      Common& run = members_[id.string].runs[id.number];
      own(id.string, run, trie_.any_repeated_suffix(slice_of(id.string, run).last(length), run.owned));
    }
  }
}

void AlignmentTree::unsettle_edits_within(const SuffixTree::Deepening& deepening) {
  const auto [string, position] = deepening.leaf;
  if (members_[string].sharers.empty()) return;
  const Rope& label = trie_.string(string);
  const Offset end = std::min(deepening.to, label.size() - position);
  for (Offset depth = deepening.from; depth < end;) {
    const std::string_view piece = label.piece_at(position + depth).substr(0, end - depth);
    const auto last = edits_.upper_bound(&piece.back());
    for (auto edit = edits_.lower_bound(piece.data()); edit != last; ++edit) {
      const auto& [address, id] = *edit;
      const Offset length = depth + static_cast<Offset>(address - piece.data()) + 1;
      const Common& run = members_[id.string].runs[id.number];
      if (run.owned < length && length <= run.length) unsettled_[id] = std::max(unsettled_[id], length);
    }
    depth += static_cast<Offset>(piece.size());
  }
}

void AlignmentTree::for_each_sharer(Suffix suffix,
                                    const std::function<void(Suffix, const Run&)>& found) const {
  const std::set<Sharer>& sharers = members_[suffix.string].sharers;
  for (auto group = sharers.begin(); group != sharers.end();
       group = sharers.lower_bound({group->length_bits + 1})) {
    // A run of this group is shorter than 2^length_bits, so one that starts earlier ends before the position.
    const Offset earliest = suffix.position - std::min(suffix.position, Offset{1} << group->length_bits);
    const auto last = sharers.lower_bound({group->length_bits, suffix.position + 1});
    for (auto sharer = sharers.lower_bound({group->length_bits, earliest}); sharer != last; ++sharer) {
      const Common& run = members_[sharer->run.string].runs[sharer->run.number];
      const Offset within = suffix.position - run.parent_offset;
      if (within < run.length - run.owned) found({sharer->run.string, run.offset + within}, run);
    }
  }
}

}  // namespace stoa
