// Finds the lines that a formatter has broken or joined.
//
//   send(host, port);      send(
//                              host,
//                              port,
//                          );
//
// Some lines are a *rewrapping* of others if they are the same text without white space, commas, the marks
// that go on with a comment, and the backslashes that go on with a line.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "gitbridge/diff/file_pair.hpp"

namespace stoa::git {

/// The rewrappings within one change.
class Rewrappings {
 public:
  Rewrappings(const FilePair& pair, const LineBlock& change);

  /// Returns the lines of the other side that hold the text of this one, which are none unless it is
  /// rewrapped.
  Interval pieces_of(Side side, std::uint32_t line) const;

 private:
  LineBlock change_;
  std::array<std::vector<Interval>, 2> pieces_;  // They are empty until a rewrapping is found.
};

/// Returns some lines of a file without all that wrapping may change.
std::string without_wrapping(const FileLines& file, Interval lines);

}  // namespace stoa::git
