#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/lru_cache.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/tree_object.hpp"

namespace stoa::git {

/// How a commit's tree differs from its first parent's. Every submodule has the id of all zeros,
/// so one that moves to another commit has it both before and after.
struct TreeChanges {
  struct File {
    std::string path;
    std::optional<ObjectId> before;
    std::optional<ObjectId> after;
    std::optional<ObjectId> merged;  ///< As in Change.
    bool is_regular =
        false;  ///< Neither a symbolic link nor a submodule, after the change or else before it.
  };

  std::vector<File> files;
  /// Trees that are absent, and were taken as empty: of the commit, and of the parent.
  std::vector<ObjectId> missing_after;
  std::vector<ObjectId> missing_before;
};

/// Compares trees, and keeps the last ones that it read. For one thread.
class TreeDiff {
 public:
  explicit TreeDiff(ObjectStore& objects) : objects_(objects) {}

  /// `parents` are the trees of all parents, the first one first. The others are only looked into at changed
  /// paths. Throws Error (limit) for a tree that is too deep or names too many paths.
  TreeChanges compare(const ObjectId& tree, std::span<const ObjectId> parents);

 private:
  /// Neighbouring commits share most of their trees, so those of the last few are enough.
  static constexpr std::size_t most_kept_bytes = std::size_t{4} << 20;

  struct Totals {
    std::uint64_t paths = 0;
    std::uint64_t bytes = 0;
  };
  using MaybeId = std::optional<ObjectId>;

  /// A folder that is being compared. These are kept in a list, as a thread's stack may be small.
  struct OpenFolder {
    std::size_t path_size;
    std::vector<Object> trees;  // They keep the cursors' bytes alive.
    TreeCursor before;
    TreeCursor after;
    std::vector<TreeCursor> others;
  };

  void open_folder(const MaybeId& before, const MaybeId& after, const std::vector<ObjectId>& others);
  void compare_next_entries(OpenFolder& folder);
  void compare_entries(const TreeEntry* before, const TreeEntry* after, std::span<TreeCursor> others);
  Object read_tree(const MaybeId& id, std::vector<ObjectId>* missing);
  void count_work(std::size_t bytes);
  void check_totals(const ObjectId& root);

  ObjectStore& objects_;
  LruCache<ObjectId, Object, ObjectId::Hash> trees_{most_kept_bytes};

  // Of the comparison under way.
  std::vector<ObjectId> roots_;
  std::deque<OpenFolder> folders_;
  std::string path_;
  std::uint64_t work_ = 0;
  TreeChanges changes_;
};

}  // namespace stoa::git
