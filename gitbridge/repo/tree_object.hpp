#pragma once

#include <compare>
#include <string_view>

namespace stoa::git {

struct TreeEntry {
  enum class Kind { blob, tree, submodule };

  Kind kind = Kind::blob;
  bool is_regular_file = false;
  std::string_view name;
  std::string_view id;  ///< Raw bytes.

  /// Compares two entries in git's order, in which a tree's name ends with a slash.
  std::strong_ordering order(const TreeEntry& other) const;
};

/// Walks the entries of a tree object. Members throw Error (git) at a malformed one.
class TreeCursor {
 public:
  TreeCursor(std::string_view bytes, std::size_t id_size) : rest_(bytes), id_size_(id_size) { parse(); }

  bool at_end() const { return rest_.empty(); }
  const TreeEntry& entry() const { return entry_; }
  void advance() {
    rest_.remove_prefix(entry_size_);
    parse();
  }
  /// Moves both cursors past the entries that they have in common, parsing as little as it can.
  void skip_common(TreeCursor& other);

 private:
  void parse();

  std::string_view rest_;
  std::size_t id_size_;
  std::size_t entry_size_ = 0;
  TreeEntry entry_;
};

}  // namespace stoa::git
