#include "gitbridge/update/tree_diff.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t generation_bytes = std::size_t{2} << 20;
/// After this many bytes of changed paths, the trees are measured before more are listed.
constexpr std::uint64_t unchecked_work = std::uint64_t{8} << 20;
constexpr std::size_t work_per_entry = 64;

ObjectId id_of(const TreeEntry& entry) {
  return ObjectId::from_bytes(entry.kind == TreeEntry::Kind::submodule ? std::string(entry.id.size(), '\0')
                                                                       : entry.id);
}

void check_depth(std::size_t depth) {
  if (depth > limits::tree_depth)
    throw Error(ErrorCode::limit, "a commit nests its folders more than 2,048 deep");
}

}  // namespace

TreeChanges TreeDiff::compare(const ObjectId& tree, std::span<const ObjectId> parents) {
  roots_ = {tree};
  if (!parents.empty()) roots_.push_back(parents.front());
  path_.clear();
  work_ = 0;
  changes_ = {};
  std::vector<ObjectId> others;
  if (parents.size() > 1 && std::ranges::find(parents, tree) == parents.end())
    others.assign(parents.begin() + 1, parents.end());
  compare_trees(parents.empty() ? std::nullopt : MaybeId(parents.front()), tree, others, 0);
  return std::move(changes_);
}

Object TreeDiff::read_tree(const MaybeId& id, std::vector<ObjectId>* missing) {
  if (!id) return {};
  if (const auto kept = newer_trees_.find(*id); kept != newer_trees_.end()) return kept->second;
  const auto older = older_trees_.find(*id);
  const std::optional<Object> tree =
      older != older_trees_.end() ? older->second : objects_.read(*id, ObjectType::tree);
  if (!tree) {
    if (missing != nullptr) missing->push_back(*id);
    return {};
  }
  if (newer_bytes_ > generation_bytes) {
    older_trees_ = std::exchange(newer_trees_, {});
    newer_bytes_ = 0;
  }
  newer_bytes_ += tree->bytes.size() + 4 * sizeof(Object);
  return newer_trees_[*id] = *tree;
}

void TreeDiff::compare_trees(const MaybeId& before, const MaybeId& after, const std::vector<ObjectId>& others,
                             std::size_t depth) {
  if (before == after) return;
  check_depth(depth);
  const std::size_t id_size = roots_.front().bytes().size();
  const Object old_tree = read_tree(before, &changes_.missing_before);
  const Object new_tree = read_tree(after, &changes_.missing_after);
  std::vector<Object> other_trees;
  std::vector<TreeCursor> other_cursors;
  for (const ObjectId& other : others)
    other_cursors.emplace_back(other_trees.emplace_back(read_tree(other, nullptr)).bytes, id_size);

  TreeCursor old_cursor(old_tree.bytes, id_size);
  TreeCursor new_cursor(new_tree.bytes, id_size);
  for (old_cursor.skip_common(new_cursor); !old_cursor.at_end() || !new_cursor.at_end();
       old_cursor.skip_common(new_cursor)) {
    const bool takes_old =
        new_cursor.at_end() || (!old_cursor.at_end() && old_cursor.entry().order(new_cursor.entry()) <= 0);
    const bool takes_new =
        old_cursor.at_end() || (!new_cursor.at_end() && old_cursor.entry().order(new_cursor.entry()) >= 0);
    compare_entries(takes_old ? &old_cursor.entry() : nullptr, takes_new ? &new_cursor.entry() : nullptr,
                    other_cursors, depth);
    if (takes_old) old_cursor.advance();
    if (takes_new) new_cursor.advance();
  }
}

// Two entries of one name are both trees, or neither is.
void TreeDiff::compare_entries(const TreeEntry* before, const TreeEntry* after, std::span<TreeCursor> others,
                               std::size_t depth) {
  const MaybeId old_id = before != nullptr ? MaybeId(id_of(*before)) : std::nullopt;
  const MaybeId new_id = after != nullptr ? MaybeId(id_of(*after)) : std::nullopt;
  if (old_id == new_id) return;
  std::vector<ObjectId> other_ids;
  for (TreeCursor& other : after != nullptr ? others : std::span<TreeCursor>()) {
    while (!other.at_end() && other.entry().order(*after) < 0) other.advance();
    if (!other.at_end() && other.entry().order(*after) == 0) other_ids.push_back(id_of(other.entry()));
  }
  if (std::ranges::find(other_ids, new_id) != other_ids.end()) other_ids.clear();
  if (old_id) std::erase(other_ids, *old_id);

  const TreeEntry& entry = after != nullptr ? *after : *before;
  const std::size_t folder_size = path_.size();
  path_ += entry.name;
  count_work(path_.size() + work_per_entry);
  if (entry.kind == TreeEntry::Kind::tree) {
    path_ += '/';
    compare_trees(old_id, new_id, other_ids, depth + 1);
  } else {
    changes_.files.push_back(
        {path_, old_id, new_id, other_ids.empty() ? std::nullopt : MaybeId(other_ids.front())});
  }
  path_.resize(folder_size);
}

void TreeDiff::count_work(std::size_t bytes) {
  const bool was_checked = work_ > unchecked_work;
  work_ += bytes;
  if (was_checked || work_ <= unchecked_work) return;
  std::unordered_map<ObjectId, Totals, ObjectId::Hash> known;
  for (const ObjectId& root : roots_) totals_of(root, 0, known);
}

// Each distinct tree is read once, so this is quick where listing the paths would never end.
TreeDiff::Totals TreeDiff::totals_of(const ObjectId& tree, std::size_t depth,
                                     std::unordered_map<ObjectId, Totals, ObjectId::Hash>& known) {
  if (const auto found = known.find(tree); found != known.end()) return found->second;
  check_depth(depth);
  Totals totals;
  const Object object = read_tree(tree, nullptr);
  for (TreeCursor cursor(object.bytes, tree.bytes().size()); !cursor.at_end(); cursor.advance()) {
    const TreeEntry& entry = cursor.entry();
    const Totals below =
        entry.kind == TreeEntry::Kind::tree ? totals_of(id_of(entry), depth + 1, known) : Totals();
    totals.paths += below.paths + 1;
    totals.bytes += below.bytes + (below.paths + 1) * (entry.name.size() + 1);
    if (totals.paths > limits::paths_in_commit || totals.bytes > limits::path_bytes_in_commit) {
      throw Error(ErrorCode::limit, "a commit names more than 10,000,000 paths, or 1 GiB of them");
    }
  }
  return known[tree] = totals;
}

}  // namespace stoa::git
