#include "gitbridge/update/tree_diff.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {
namespace {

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
  folders_.clear();
  if (parents.empty() || parents.front() != tree)
    open_folder(parents.empty() ? std::nullopt : MaybeId(parents.front()), tree, others);
  while (!folders_.empty()) {
    OpenFolder& folder = folders_.back();
    folder.before.skip_common(folder.after);
    if (folder.before.at_end() && folder.after.at_end()) {
      folders_.pop_back();
    } else {
      compare_next_entries(folder);
    }
  }
  return std::move(changes_);
}

Object TreeDiff::read_tree(const MaybeId& id, std::vector<ObjectId>* missing) {
  if (!id) return {};
  if (const Object* kept = trees_.find(*id)) return *kept;
  const std::optional<Object> tree = objects_.read(*id, ObjectType::tree);
  if (!tree) {
    if (missing != nullptr) missing->push_back(*id);
    return {};
  }
  // The cache and libgit2 each add a few small blocks to the bytes of a tree.
  return trees_.insert(*id, *tree, tree->bytes.size() + 4 * sizeof(Object));
}

void TreeDiff::open_folder(const MaybeId& before, const MaybeId& after, const std::vector<ObjectId>& others) {
  check_depth(folders_.size());
  const std::size_t id_size = roots_.front().bytes().size();
  const Object old_tree = read_tree(before, &changes_.missing_before);
  const Object new_tree = read_tree(after, &changes_.missing_after);
  OpenFolder& folder = folders_.emplace_back(
      OpenFolder{path_.size(), {old_tree, new_tree}, {old_tree.bytes, id_size}, {new_tree.bytes, id_size}});
  for (const ObjectId& other : others)
    folder.others.emplace_back(folder.trees.emplace_back(read_tree(other, nullptr)).bytes, id_size);
}

void TreeDiff::compare_next_entries(OpenFolder& folder) {
  TreeCursor& before = folder.before;
  TreeCursor& after = folder.after;
  const bool takes_old = after.at_end() || (!before.at_end() && before.entry().order(after.entry()) <= 0);
  const bool takes_new = before.at_end() || (!after.at_end() && before.entry().order(after.entry()) >= 0);
  path_.resize(folder.path_size);
  compare_entries(takes_old ? &before.entry() : nullptr, takes_new ? &after.entry() : nullptr, folder.others);
  if (takes_old) before.advance();
  if (takes_new) after.advance();
}

// Two entries of one name are both trees, or neither is.
void TreeDiff::compare_entries(const TreeEntry* before, const TreeEntry* after,
                               std::span<TreeCursor> others) {
  const MaybeId old_id = before != nullptr ? MaybeId(id_of(*before)) : std::nullopt;
  const MaybeId new_id = after != nullptr ? MaybeId(id_of(*after)) : std::nullopt;
  if (before != nullptr && after != nullptr && old_id == new_id && before->id == after->id) return;
  std::vector<ObjectId> other_ids;
  for (TreeCursor& other : after != nullptr ? others : std::span<TreeCursor>()) {
    while (!other.at_end() && other.entry().order(*after) < 0) other.advance();
    if (!other.at_end() && other.entry().order(*after) == 0) other_ids.push_back(id_of(other.entry()));
  }
  if (std::ranges::find(other_ids, new_id) != other_ids.end()) other_ids.clear();
  if (old_id) std::erase(other_ids, *old_id);

  const TreeEntry& entry = after != nullptr ? *after : *before;
  path_ += entry.name;
  count_work(path_.size() + work_per_entry);
  if (entry.kind == TreeEntry::Kind::tree) {
    path_ += '/';
    open_folder(old_id, new_id, other_ids);
  } else {
    changes_.files.push_back({path_, old_id, new_id,
                              other_ids.empty() ? std::nullopt : MaybeId(other_ids.front()),
                              entry.is_regular_file});
  }
}

void TreeDiff::count_work(std::size_t bytes) {
  const bool was_checked = work_ > unchecked_work;
  work_ += bytes;
  if (was_checked || work_ <= unchecked_work) return;
  for (const ObjectId& root : roots_) check_totals(root);
}

// Each distinct tree is read once, so this is quick where listing the paths would never end.
void TreeDiff::check_totals(const ObjectId& root) {
  struct Visit {
    ObjectId id;
    Object tree;
    TreeCursor cursor;
    Totals totals;
  };
  std::vector<Visit> visits;
  const auto enter = [&](const ObjectId& id) {
    check_depth(visits.size());
    const Object tree = read_tree(id, nullptr);
    visits.push_back({id, tree, {tree.bytes, id.bytes().size()}});
  };
  std::unordered_map<ObjectId, Totals, ObjectId::Hash> known;
  for (enter(root); !visits.empty();) {
    Visit& visit = visits.back();
    if (visit.cursor.at_end()) {
      known[visit.id] = visit.totals;
      visits.pop_back();
      continue;
    }
    const TreeEntry& entry = visit.cursor.entry();
    const bool is_tree = entry.kind == TreeEntry::Kind::tree;
    if (is_tree && !known.contains(id_of(entry))) {
      enter(id_of(entry));
      continue;
    }
    const Totals below = is_tree ? known[id_of(entry)] : Totals();
    visit.totals.paths += below.paths + 1;
    visit.totals.bytes += below.bytes + (below.paths + 1) * (entry.name.size() + 1);
    if (visit.totals.paths > limits::paths_in_commit || visit.totals.bytes > limits::path_bytes_in_commit) {
      throw Error(ErrorCode::limit, "a commit names more than 10,000,000 paths, or 1 GiB of them");
    }
    visit.cursor.advance();
  }
}

}  // namespace stoa::git
