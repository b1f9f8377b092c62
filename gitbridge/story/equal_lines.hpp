// Keeps a text that many lines have, such as a licence's, from filling a view with its stories.
//
// The first story of such a text counts the other lines, and those begin none. But counting needs the lines
// of every path. So for a snippet that stands in very many versions, a text is simply told only a few times.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "gitbridge/story/matching_lines.hpp"

namespace stoa::git {

/// For one thread at a time. Texts are compared by their key_without_space().
class EqualLines {
 public:
  /// The history and the lines must outlive it.
  EqualLines(const MatchHistory& history, MatchingLines& lines);

  /// Returns whether lines of this text are to begin no more stories.
  bool has_had_enough_of(std::uint64_t text) const { return ended_texts_.contains(text); }
  /// Takes note of a story's texts, and says in the story if it stands for further lines.
  void add(Story& story);

 private:
  struct Line {
    std::uint64_t text;
    PathId path;
    std::uint64_t key;
  };

  void list_lines();
  void count(Story& story, const std::set<std::uint64_t>& texts);

  const MatchHistory& history_;
  MatchingLines& lines_;
  bool counts_;
  std::vector<Line> all_;                         // If it counts, these are all lines, sorted by text.
  std::map<std::uint64_t, unsigned> times_told_;  // Otherwise this has the stories of each text.
  std::set<std::uint64_t> ended_texts_;
};

}  // namespace stoa::git
