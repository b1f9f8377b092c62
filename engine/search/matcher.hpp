// Every kind of search takes one path: the tree finds candidates by a Prefilter, and a Matcher confirms them
// on the lines around each candidate. A verdict is reused in all versions that hold those lines unchanged.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/search/match_list.hpp"

namespace stoa {

/// One place of a prefilter, as a rule one character: the byte strings, none empty, that may stand there.
struct Step {
  std::vector<std::string> spellings;
  bool repeats = false;  ///< Any number of the spellings may stand here, none included.
};

/// What every match must contain. The search picks the rarest part that suffices, so more parts only help.
struct Prefilter {
  enum class Kind {
    anything,  ///< Nothing is known, so each new or changed line is scanned.
    text,      ///< The `steps`, one after the other. Any stretch of them may be looked up alone.
    all_of,    ///< Each of the `parts`.
    any_of,    ///< At least one of the `parts`. With no parts, nothing can match.
  };
  Kind kind = Kind::anything;
  std::vector<Step> steps;
  std::vector<Prefilter> parts;
};

/// How far a match can reach from a line that it touches: in each direction, that many more lines, and then
/// as many as it takes to have passed `solid_bytes` bytes that are not white space.
struct Reach {
  std::uint32_t lines = 0;
  std::uint32_t solid_bytes = 0;

  bool one_line() const { return lines == 0 && solid_bytes == 0; }
};

/// What a regular expression says in other dialects, and does not say in RE2's.
enum class Pitfall {
  word_edge,        ///< \< and \> are plain characters.
  text_edge,        ///< So are \` and \'.
  open_count,       ///< So is {,n}.
  dot_matches_all,  ///< (?s) does not let a match leave its line.
  ascii_word_edge,  ///< \b sees no edge beside a letter beyond ASCII.
};

/// A pattern. All members may be called from several threads at once.
class Matcher {
 public:
  virtual ~Matcher() = default;

  virtual Prefilter prefilter() const = 0;
  virtual Reach reach() const = 0;

  /// Adds every match that lies within `lines`, but for those that the list says it has no use for. `lines`
  /// is one or more whole lines, each with its LF unless it ends the text, and may hold any bytes. Whether a
  /// stretch matches must depend only on the lines that it touches.
  virtual void find(std::string_view lines, MatchList& matches) const = 0;

  /// Whether matches that overlap compete, so that choose() must see all those of a text.
  virtual bool chooses() const { return false; }

  /// Erases the losers from all the matches of one text, which are sorted and distinct, and stay so.
  virtual void choose(std::vector<Match>& /*matches*/) const {}

  /// Distinct.
  virtual std::vector<Pitfall> pitfalls() const { return {}; }
};

}  // namespace stoa
