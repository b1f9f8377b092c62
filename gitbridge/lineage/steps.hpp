// One step of some lines through history: to a parent of their commit, or to a child.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "gitbridge/diff/common_parts.hpp"
#include "gitbridge/diff/file_reader.hpp"

namespace stoa::git {

/// Where a step leads.
struct SteppedLine : LinePlace {
  enum class Way : std::uint8_t {
    direct,
    copied,    ///< The lines stay where they were, and the child has a copy.
    returned,  ///< The lines had gone, so this lies further back than a parent.
  };

  Way way = Way::direct;
  /// It is the same path and the same bytes, so nothing has happened to the lines.
  bool is_unchanged = false;
  bool is_reworded = false;  ///< The first line differs in more than white space and wrapping.
  /// If a formatter has broken or joined the first line, so many lines here have some of it. Otherwise it is
  /// 0.
  std::uint32_t pieces = 0;
  std::optional<Offset> start;  ///< The first line starts here, if that was at hand.
};

/// The rules by which one kind of lines is followed: one line, a range or a function.
class Steps {
 public:
  virtual ~Steps() = default;

  /// Returns what the lines were before their commit, which is nothing if they are new.
  virtual std::vector<SteppedLine> before(const LinePlace& place) = 0;
  /// Returns what they are in a child, which is nothing if that removes them.
  virtual std::vector<SteppedLine> after(const LinePlace& place, CommitId child) = 0;
  /// Returns where they may come back after that. before() tells whether they do.
  virtual std::vector<LinePlace> returns_after(const LinePlace& place, CommitId remover) = 0;
  /// Returns the bytes that must stay as they are for the lines to need no step.
  virtual Passage passage_of(const LinePlace& place) = 0;
};

}  // namespace stoa::git
