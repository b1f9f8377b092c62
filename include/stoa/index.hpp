#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

/// Where a pattern occurs.
struct Position {
  VersionId version{};
  Offset offset = 0;

  auto operator<=>(const Position&) const = default;
};

/// A suffix tree of alignment over any number of strings: the tree itself, in memory, which is searched in
/// place and can grow after any search. It takes 60 to 100 bytes a leaf, and keeps only the bytes that no run
/// covers. For a stored tree of about a byte and a half a leaf, see <stoa/builder.hpp>. Only one thread may
/// use it at a time. Members throw Error (see <stoa/error.hpp>) on bad input, and then change nothing.
class Index {
 public:
  /// This limit gives the paper's own tree. For texts with long repeats it is far larger than one with a
  /// limit.
  static constexpr Offset no_depth_limit = std::numeric_limits<Offset>::max();

  /// Makes an empty tree with the default depth limit.
  Index();
  /// Makes an empty tree in which no leaf lies deeper than `depth_limit`, which must be at least 1. The limit
  /// changes size and speed, never an answer.
  explicit Index(Offset depth_limit);
  Index(Index&& other) noexcept;
  Index& operator=(Index&& other) noexcept;
  ~Index();

  /// Adds a string of any bytes. Its alignment names strings added before, and need not be in normal form.
  /// Beyond one pass that checks the runs, the time goes with the edits.
  VersionId add(std::string text, const Alignment& alignment = {});

  /// Returns every occurrence of the bytes, overlapping ones too, in order. The pattern must be at most 1
  /// MiB, and not empty. Within the depth limit it takes O(|P| + occ) steps, and the sorting. A pattern that
  /// comes to a terminal arc takes one more for each string that shares that leaf.
  std::vector<Position> find(std::string_view pattern);

  /// Returns the bytes of a string that was added.
  std::string text(VersionId version);
  /// Returns the number of leaves in the tree.
  std::uint64_t leaves();

  /// Returns the tree in Graphviz's dot language, for small examples. A leaf names its suffixes as
  /// STRING:OFFSET. It is gold if they part on its arc, which is then labelled with their alignment, such as
  /// aa(abba/baabb)aba.
  std::string graphviz() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stoa
