// Every kind of search takes one path: the tree finds candidates by a Prefilter, and a Matcher confirms them
// on the lines around each candidate. A verdict is reused in all versions that hold those lines unchanged.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>
#include <stoa/prefilter.hpp>

namespace stoa {

struct Match {
  Offset offset = 0;
  Offset length = 0;
  std::uint32_t errors = 0;
  std::uint32_t count = 1;  ///< It counts this match, and the later ones of its line that a Quota left out.

  auto operator<=>(const Match&) const = default;
};

/// Says how many matches of each line a caller needs, since one long line can have millions. The caller may
/// get more.
struct Quota {
  std::uint32_t per_line = UINT32_MAX;
  bool counts_rest = false;  ///< Those left out must be counted.
  /// The caller only asks whether a text matches, so it may get matches that lose to others.
  bool any_will_do = false;

  static Quota one_match() { return {.per_line = 1, .any_will_do = true}; }
  bool is_unlimited() const { return per_line == UINT32_MAX; }
};

/// Collects the matches in some lines, and keeps those that a quota asks for. What it keeps of a line
/// depends on that line alone.
class MatchList {
 public:
  /// The lines must outlive it.
  explicit MatchList(std::string_view lines, Quota quota = {}) : lines_(lines), quota_(quota) {}

  /// Adds a match, unless the quota has no use for it. The matches of one line should come together, and
  /// roughly in order. Returns false if those that start later on the same line are of no use.
  bool add(const Match& match) {
    if (!quota_.is_unlimited()) return add_within_quota(match);
    matches_.push_back(match);
    return true;
  }

  /// Returns the matches that were kept, sorted and distinct.
  std::vector<Match> take() &&;

 private:
  bool add_within_quota(const Match& match);

  std::string_view lines_;
  Quota quota_;
  std::vector<Match> matches_;
  std::vector<Offset> line_breaks_;  // These are all before `searched_`.
  Offset searched_ = 0;
  // The rest describes the line in which the last match lay.
  Offset line_begin_ = 1;
  Offset line_end_ = 0;  // Its LF lies here.
  std::uint32_t kept_in_line_ = 0;
  std::size_t furthest_ = 0;  // Of its kept matches, this one starts last.
};

/// How far a match can reach from a line that it touches: in each direction, that many more lines, and then
/// as many as it takes to have passed `solid_bytes` bytes that are not white space.
struct Reach {
  /// With any kind but the first the numbers do not count, and matches are leftmost and do not overlap.
  enum class Kind {
    fixed,
    varying,         ///< Matcher::extent() says it, for any lines.
    from_candidate,  ///< So it does here, but it looks back only as far as a match can start before its
                     ///< prefilter.
    whole_text,
  };

  std::uint32_t lines = 0;
  std::uint32_t solid_bytes = 0;
  Kind kind = Kind::fixed;

  bool one_line() const { return lines == 0 && solid_bytes == 0 && kind == Kind::fixed; }
};

/// The whole lines that decide the matches on some others. A missing end lies beyond the lines that were
/// offered.
struct Extent {
  std::optional<Offset> begin;
  std::optional<Offset> end;
};

/// Syntax that has a meaning in other dialects of regular expressions, and lacks it here.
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

  /// Returns what the lines of each match must contain.
  virtual Prefilter prefilter() const = 0;
  /// Returns how much text around a line decides the matches that touch it.
  virtual Reach reach() const = 0;

  /// Returns the extent of those of `lines` from `begin` to `end`. All must be whole lines. It is asked only
  /// where the reach varies.
  virtual Extent extent(std::string_view /*lines*/, Offset /*begin*/, Offset /*end*/) const { return {}; }

  /// Adds every match that lies within `lines`, but for those that the list says it has no use for. `lines`
  /// is one or more whole lines, each with its LF unless it ends the text, and may hold any bytes. With a
  /// fixed reach, whether some text matches must depend only on the lines that it touches.
  virtual void find(std::string_view lines, MatchList& matches) const = 0;

  /// Returns whether matches that overlap compete, so that choose() must see all those of a text.
  virtual bool chooses() const { return false; }

  /// Erases the losers from all the matches of one text, which are sorted and distinct, and stay so.
  virtual void choose(std::vector<Match>& /*matches*/) const {}

  /// Returns the pitfalls in the pattern, each once.
  virtual std::vector<Pitfall> pitfalls() const { return {}; }

  /// Returns the bytes of which every occurrence is a match, if there are no other matches and the bytes hold
  /// no line break. Otherwise it returns none. They live as long as the matcher.
  virtual std::string_view literal() const { return {}; }
};

/// What to search for, as a user states it.
struct Pattern {
  enum class Syntax { literal, regex, ignore_space, fuzzy };

  /// Some of the snippets in a row, of which any one will do.
  struct Term {
    std::size_t snippets = 1;  ///< It takes this many.
    bool joins = false;        ///< A line must meet it together with the term before, as after --and.
    bool denied = false;       ///< A line meets it if it has no match.
  };

  /// A match of any of them counts. Each is UTF-8, or else plain bytes.
  std::vector<std::string> snippets;
  Syntax syntax = Syntax::literal;
  std::uint32_t errors = 0;  ///< With Syntax::fuzzy, a match may be this many edits away.
  bool ignore_case = false;  ///< Case is compared by Unicode's simple case folding.
  bool whole_words = false;
  bool exact = false;       ///< Only bytes count: a line break matches only the same line break.
  bool multi_line = false;  ///< With Syntax::regex, a match may cross lines.
  /// With Syntax::regex, the snippets mean what they do to PCRE2, and not to RE2. The matcher's find() may
  /// then throw Error (limit).
  bool perl = false;
  /// If there are any, they take all snippets in turn. Terms that are joined match on the lines that meet
  /// them all, and there each match of theirs counts.
  std::vector<Term> terms;
};

/// Returns one pattern for each group of joined terms, and for each snippet of a term that stands alone.
std::vector<Pattern> alternatives_of(const Pattern& pattern);

/// Returns the matcher for a pattern. Throws Error (bad_pattern or limit), with the cause and the way out, if
/// the pattern cannot be served.
std::unique_ptr<Matcher> compile(const Pattern& pattern);

/// Returns what the matcher finds in whole lines, sorted, before choose(). The quota holds only if it need
/// not choose among them.
std::vector<Match> contenders_in(std::string_view lines, const Matcher& matcher, Quota quota);
/// Returns the matches in one whole text, sorted.
std::vector<Match> matches_in(std::string_view text, const Matcher& matcher, Quota quota = {});
/// Returns those of a text's sorted matches that a quota asks for.
std::vector<Match> within_quota(std::string_view text, std::vector<Match> matches, Quota quota);

}  // namespace stoa
