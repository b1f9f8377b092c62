// Matching statistics: which stretches of a given text occur in the history.
//
// Every common stretch of the least length holds one of some windows of the text, chosen to be rare, and
// those are the clue. Around each candidate the matcher reports the longest common stretches within the lines
// that it is shown. These *pieces* may be cut short there, so join() puts together those of one version. A
// text that repeats itself would give a piece for every pair of repeats, so it is matched against whole
// versions, by an automaton. LF and CRLF count as the same line break.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/match/suffix_automaton.hpp"
#include "engine/search/forest.hpp"
#include "engine/search/matcher.hpp"

namespace stoa {

class CommonStretches : public Matcher {
 public:
  /// A piece as it was found: `tag` is what its Match has in `errors`.
  struct Piece {
    std::uint32_t tag = 0;
    Offset offset = 0;
    std::uint32_t line = 0;
  };
  /// A stretch [begin, end) of the given text, and where it starts in the version.
  struct Common {
    Offset begin = 0;
    Offset end = 0;
    Offset offset = 0;
    std::uint32_t line = 0;
  };

  /// The forest is asked which windows are rare. `shortest` is at least 2.
  CommonStretches(std::string_view text, Offset shortest, const Forest& forest);

  /// The clue can be narrowed to some of the windows. The very rarest are those of a text's own lines, and
  /// the others may be boilerplate that every version of every file has.
  void use_rarest_windows();
  void use_all_windows();
  /// Takes the longest stretches, in order, of all versions that hold one of the rarest windows. Those with
  /// such a window are *settled*. Any other version adds to them only if it has a piece that is_open(), and
  /// the clue becomes the windows that lead to those.
  void use_open_windows(std::span<const Common> longest);
  bool is_open(std::uint32_t tag) const;

  Clue clue() const override;
  Reach reach() const override { return {.solid_bytes = shortest_}; }
  void find(std::string_view lines, std::vector<Match>& matches) const override;

  /// Whether find() must be given whole versions.
  bool needs_whole_texts() const { return automaton_.has_value(); }

  /// The stretches that all pieces of one version make up, among them every one that cannot be made longer.
  std::vector<Common> join(std::span<const Piece> pieces) const;

 private:
  /// A text without the CR of each CRLF.
  struct Plain {
    explicit Plain(std::string_view source);
    /// A line break starts at its CR.
    Offset source_offset(Offset offset) const;

    std::string text;
    std::vector<Offset> widened;  // The LFs that had a CR.
  };

  struct Lookup {
    Offset start = 0;
    bool is_rarest = false;
    bool is_used = true;
  };

  Clue window_at(Offset start) const;
  void choose_windows(const Forest& forest);
  std::uint32_t tag_of(Offset begin, Offset end) const;
  std::uint32_t line_of(Offset offset) const;
  bool is_settled(Offset begin, Offset end) const;

  Plain plain_;
  Offset shortest_;
  Offset window_size_;
  Offset gram_;
  std::vector<Offset> line_breaks_;
  std::vector<std::pair<std::uint64_t, Offset>> grams_;  // Hash and start, sorted.
  std::optional<SuffixAutomaton> automaton_;             // In their place.
  std::vector<Lookup> windows_;
  std::vector<Common> settled_;

  mutable std::mutex mutex_;
  mutable std::map<std::pair<Offset, Offset>, std::uint32_t> tags_;
  mutable std::vector<std::pair<Offset, Offset>> tagged_;
};

}  // namespace stoa
