#include "engine/load/trimming.hpp"

#include <algorithm>
#include <cassert>

#include "base/strings.hpp"
#include "engine/segment/sorted_text.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Returns the longest α* that is worth a fork. Shallow trees are rare, and may trim for a smaller gain.
Offset longest_trimmed(Offset depth_limit) {
  return depth_limit - 1 - std::min(tunables::least_leaves_saved, depth_limit / 2);
}

/// Returns whether a run ends at an edit and shares something. One that is shorter than the limit lies within
/// an owned range, and would part it in two if it shared anything.
bool may_be_trimmed(const StoredRun& run, Offset depth_limit) {
  return depth_limit > 1 && !run.ends_text && run.length >= depth_limit;
}

/// Returns the length of the longest repeated suffix of `common`, but at least `known`. It doubles the length
/// and then halves the gap, which is sound because in a suffix array a repeated string's suffixes are
/// repeated.
Offset repeated_suffix(const SuffixArray& tree, std::string_view common, Offset known) {
  const auto is_repeated = [&](Offset length) {
    return tree.find(common.substr(common.size() - length)).size() > 1;
  };
  const auto most = static_cast<Offset>(common.size());
  while (known < most) {
    const Offset length = std::min(most, std::max(2 * known, known + 1));
    if (!is_repeated(length)) return partition_point(known + 1, length, is_repeated) - 1;
    known = length;
  }
  return known;
}

/// Returns the same, up to `depth`, for a run that ends at `slot`. The run stands twice in the leaf text,
/// with the parent and with the version. Only a third occurrence counts, and the neighbours of that pair come
/// closest.
Offset repeated_suffix(const SortedText& sorted, std::uint32_t slot, Offset depth) {
  const auto shared_with = [&](std::size_t other) -> Offset {
    if (other >= sorted.lengths.size()) return 0;
    return common_prefix(sorted.end_of(slot, depth), sorted.end_of(static_cast<std::uint32_t>(other), depth));
  };
  const std::size_t first = shared_with(slot - 1) == depth ? slot - 1 : slot;
  return std::max(shared_with(first - 1), shared_with(first + 2));
}

}  // namespace

bool is_worth_trimming(const StoredRun& run, Offset owned, Offset depth_limit) {
  return may_be_trimmed(run, depth_limit) && owned <= longest_trimmed(depth_limit);
}

StoredTrimmer::StoredTrimmer(TextReader& stored, Offset depth_limit)
    : stored_(stored), depth_limit_(depth_limit), slots_before_(1) {
  for (const Segment& segment : stored.segments().all())
    slots_before_.push_back(slots_before_.back() + segment.figures().slots);
}

const std::vector<StoredRun>& StoredTrimmer::stored_runs_of(VersionId version) {
  if (const std::vector<StoredRun>* kept = kept_runs_.find(version)) return *kept;
  const Record record = stored_.record(version);
  return kept_runs_.insert(version, record.all_runs(), 1 + record.runs());
}

std::optional<Offset> StoredTrimmer::trim(std::string_view text, StoredRun& run, const RunsOf& open,
                                          std::vector<Fork>& forks) {
  assert(run.shared == safely_shared(run, depth_limit_));
  if (!may_be_trimmed(run, depth_limit_)) return std::nullopt;
  const SegmentSet& segments = stored_.segments();
  const VersionId first_new = segments.next_id();
  std::uint32_t steps = 0;
  const LeafRange leaves =
      leaves_before_edit(run, depth_limit_ - 1, [&](VersionId version) -> const std::vector<StoredRun>* {
        ++steps;
        if (steps > tunables::longest_way_to_leaf) return nullptr;
        return version >= first_new ? open(version) : &stored_runs_of(version);
      });
  // The positions after that range lead to other leaves, so the version must keep owning them.
  Offset owned = depth_limit_ - 1 - leaves.count;
  if (leaves.kind == LeafRange::Kind::unknown || !is_worth_trimming(run, owned, depth_limit_))
    return std::nullopt;

  if (leaves.kind == LeafRange::Kind::owned) {
    if (leaves.owner >= first_new) return owned;
    const std::size_t index = segments.index_of(leaves.owner);
    const SuffixArray& tree = segments.all()[index].reader().tree();
    const auto end_of_run = [&](Offset length) { return text.substr(run.end() - length, length); };
    owned = repeated_suffix(tree, end_of_run(longest_trimmed(depth_limit_) + 1), owned);
    if (!is_worth_trimming(run, owned, depth_limit_)) return std::nullopt;
    // One byte more than α* is not repeated, so it leads to the one arc on which the fork belongs.
    const SuffixArray::Point arc = tree.find(end_of_run(owned + 1));
    if (arc.size() != 1) throw_damaged("a tree lacks a leaf");
    forks.push_back({slots_before_[index] + arc.begin, arc.depth});
  }
  run.shared = run.length - owned;
  return std::nullopt;
}

void trim_by_sorting(SegmentWriter& writer) {
  const Offset depth_limit = writer.header().depth_limit;
  const Offset depth = depth_limit - 1;
  const RunsOf runs_here = [&](VersionId version) { return writer.runs_of(version); };
  std::vector<SegmentWriter::Trim> trims;
  std::vector<std::uint32_t> ends;
  for (VersionId version{writer.header().first_version}; version < writer.next_id();
       version = successor(version)) {
    const std::vector<StoredRun>& runs = writer.layout(version).runs;
    for (std::size_t number = 0; number < runs.size(); ++number) {
      const StoredRun& run = runs[number];
      if (!may_be_trimmed(run, depth_limit) || run.shared != safely_shared(run, depth_limit) ||
          !writer.holds(run.parent))
        continue;
      trims.push_back({version, number});
      ends.push_back(writer.in_leaf_text(version, run.end() - depth) + depth);
    }
  }
  if (trims.empty()) return;

  const SortedText sorted(writer.leaf_text());
  const std::vector<std::uint32_t> slots = sorted.slots_of(ends);
  std::vector<SegmentWriter::Trim> worthwhile;
  for (std::size_t next = 0; next < trims.size(); ++next) {
    SegmentWriter::Trim trim = trims[next];
    const StoredRun& run = writer.layout(trim.version).runs[trim.run];
    // The writer needs each owned range to stay, so at least one position is kept.
    trim.owned = std::max<Offset>(1, repeated_suffix(sorted, slots[next], depth));
    if (!is_worth_trimming(run, trim.owned, depth_limit)) continue;
    const LeafRange leaves = leaves_before_edit(run, depth, runs_here);
    trim.owned = std::max(trim.owned, depth - leaves.count);
    if (leaves.kind == LeafRange::Kind::owned && is_worth_trimming(run, trim.owned, depth_limit))
      worthwhile.push_back(trim);
  }
  writer.trim(worthwhile);
}

}  // namespace stoa
