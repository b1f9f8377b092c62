#include "gitbridge/lineage/other_files.hpp"

#include <algorithm>

#include "base/bytes.hpp"
#include "base/sorting.hpp"
#include "gitbridge/lineage/moved_blocks.hpp"

namespace stoa::git {
namespace {

/// A side is small with at most this many files, and this much text in those that only it has.
constexpr std::size_t files_of_small_side = 40;
constexpr std::uint64_t bytes_of_small_side = std::uint64_t{2} << 20;
/// In a commit of more files, a line that is common in the history is found only through its neighbours.
constexpr std::size_t files_of_huge_commit = 256;
/// A file that has no longer gap than this was edited within its lines, and lost or gained none.
constexpr Offset shortest_moved_text = 24;
/// A question to the suffix tree costs as much as reading the changes of this many files.
constexpr std::size_t files_per_question = 12;
/// Up to this many files, listing them costs no more than the questions about one line and its neighbours.
constexpr std::size_t files_always_listed = 128;

}  // namespace

bool OtherFiles::is_small(Side side) {
  if (is_small_[side]) return *is_small_[side];
  std::size_t count = 0;
  std::uint64_t bytes = 0;
  if (files_.listed() == nullptr) return is_small_[side].emplace(false);
  for (const FileEdit& edit : *files_.listed()) {
    if (!files_.reader().can_read(blob_on(edit, side))) continue;
    ++count;
    if (blob_on(edit, opposite(side)) == no_blob)
      bytes += files_.scoped().snapshot().state.blob(blob_on(edit, side)).size();
    if (count > files_of_small_side) break;
  }
  return is_small_[side].emplace(count <= files_of_small_side && bytes <= bytes_of_small_side);
}

bool OtherFiles::may_have_moved_lines(const FileEdit& edit, Side side) const {
  if (!files_.reader().can_read(blob_on(edit, side))) return false;
  const Snapshot& snapshot = files_.scoped().snapshot();
  return CommonParts(snapshot, edit.before, edit.after)
             .longest_gap(side, snapshot.state.blob(blob_on(edit, side)).size()) >= shortest_moved_text;
}

// Finding the kin of a lone file can cost much, so unless that is evident it waits until one of its lines is
// wanted.
const FilePair& OtherFiles::quick_pair_of(const FileEdit& edit, Side side) {
  const bool is_lone = blob_on(edit, opposite(side)) == no_blob && !kin_.evident_kin(edit, side);
  return is_lone ? files_.compare(edit, edit) : kin_.pair_of(edit, side);
}

std::uint64_t OtherFiles::key_of(const FileLines& file, std::uint32_t line, Side listed_side) {
  return is_small(listed_side) ? file.key(line) : hash_of(without_margins(file.line(line)));
}

const OtherFiles::List& OtherFiles::list_of(Side side) {
  if (lists_[side]) return *lists_[side];
  List list;
  const std::vector<FileEdit>& edits = *files_.listed();
  for (std::uint32_t index = 0; index < edits.size(); ++index) {
    const FileEdit& edit = edits[index];
    if (!may_have_moved_lines(edit, side)) continue;
    const FilePair& pair = quick_pair_of(edit, side);
    for (const std::uint32_t line : pair.unpaired(side))
      list.emplace_back(key_of(*pair.half(side).lines, line, side), index);
  }
  sort_distinct(list);
  return lists_[side].emplace(std::move(list));
}

bool OtherFiles::prefers_to_ask(Side side) {
  if (files_.listed() == nullptr) return true;
  if (is_small(side) || lists_[side] || files_.listed()->size() <= files_always_listed) return false;
  ++questions_;
  return questions_ * files_per_question <= files_.listed()->size();
}

std::vector<FileEdit> OtherFiles::files_with(const UnpairedLine& line) {
  const Side side = opposite(line.side);
  const std::vector<FileEdit>* edits = files_.listed();
  const std::string_view text = without_margins(line.file().line(line.line));
  const bool is_huge = edits == nullptr || edits->size() > files_of_huge_commit;
  std::vector<FileEdit> files;
  if (prefers_to_ask(side)) {
    const std::optional<std::vector<PathId>>& paths = files_.paths_with(side, text);
    if (!paths && is_huge) return files;
    for (const PathId path : paths.value_or(std::vector<PathId>())) {
      if (const FileEdit edit = files_.edit_at(path); edit.before != edit.after) files.push_back(edit);
    }
    if (paths && files.size() <= MovedBlocks::most_equals) return files;
    files.clear();
    if (edits == nullptr) return files;
  }
  const List& list = list_of(side);
  const std::uint64_t wanted = key_of(line.file(), line.line, side);
  const std::span holders(std::ranges::lower_bound(list, wanted, {}, &List::value_type::first),
                          std::ranges::upper_bound(list, wanted, {}, &List::value_type::first));
  if (holders.empty() || holders.size() > MovedBlocks::most_equals ||
      (is_huge && !is_small(side) && files_.is_common(text)))
    return files;
  for (const auto& [key, index] : holders) files.push_back((*edits)[index]);
  return files;
}

bool OtherFiles::allows_moves(const UnpairedLine& line) {
  if (files_.listed() == nullptr) return files_.scoped().follows_first_parents();
  if (!matters_) return true;
  if (!mattering_) {
    mattering_.emplace();
    // Three are enough to tell that one is neither half of a pair.
    for (auto edit = files_.listed()->begin(); edit != files_.listed()->end() && mattering_->size() < 3;
         ++edit) {
      if (matters_(files_.commit(new_side), edit->path)) mattering_->push_back(edit->path);
    }
  }
  return std::ranges::any_of(*mattering_, [&](PathId path) {
    return path != line.pair->half(old_side).path && path != line.pair->half(new_side).path;
  });
}

const std::vector<UnpairedLine>& OtherFiles::equals_of(const UnpairedLine& line) {
  const Side side = opposite(line.side);
  const std::uint64_t key = key_of(line.file(), line.line, side);
  const auto [known, is_new] = equals_.try_emplace({line.pair, side, key});
  std::vector<UnpairedLine>& equals = known->second;
  if (!is_new || !allows_moves(line) || line.file().is_trivial(line.line)) return equals;
  for (const FileEdit& file : files_with(line)) {
    if (file.path == line.pair->half(side).path && line.pair->half(side).lines) continue;
    if (!may_have_moved_lines(file, side)) continue;
    const FilePair& pair = kin_.pair_of(file, side);
    for (const std::uint32_t number : pair.unpaired_with(side, line.key())) {
      if (key_of(*pair.half(side).lines, number, side) == key) equals.push_back({&pair, side, number});
    }
  }
  if (equals.size() > MovedBlocks::most_equals) equals.clear();
  // The ids of paths depend on the order in which they were indexed, and their names do not.
  const History& history = files_.scoped().snapshot().history;
  std::ranges::stable_sort(equals, {},
                           [&](const UnpairedLine& equal) { return history.name_of(equal.half().path); });
  return equals;
}

std::vector<const FilePair*> OtherFiles::all_opposite(const UnpairedLine& line) {
  const Side side = opposite(line.side);
  std::vector<const FilePair*> pairs;
  for (const FileEdit& edit : *files_.listed()) {
    if (edit.path == line.pair->half(side).path || !may_have_moved_lines(edit, side)) continue;
    if (const FilePair& pair = quick_pair_of(edit, side); !pair.unpaired(side).empty())
      pairs.push_back(&pair);
  }
  return pairs;
}

}  // namespace stoa::git
