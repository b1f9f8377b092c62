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

/// Returns whether some lines hold the text of one, white space and commas aside. Those of a rewrapping do
/// unless it has moved the marks of a comment or of a continued line.
bool holds_text_of(const FileLines& file, Interval lines, std::string_view line);

/// Returns some lines of a file without all that wrapping may change.
std::string without_wrapping(const FileLines& file, Interval lines);

}  // namespace stoa::git
