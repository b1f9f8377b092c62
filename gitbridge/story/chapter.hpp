// A *chapter* of a story is the time in which its lines have one text and one path, from the one commit that
// starts it. Where the same text comes about again, as by a cherry-pick, that is another chapter.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gitbridge/changes/lifetimes.hpp"
#include "gitbridge/diff/file_reader.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {

struct Chapter {
  struct End {
    CommitId remover{};
    LinePlace last;  ///< It lies in a parent of the remover.
  };

  LinePlace start;
  Intervals held;
  std::vector<End> ends;
  std::optional<LinePlace> in_head;
  std::size_t story = 0;  ///< It is the number of the story that has it, from 1.
};

/// Returns the lines as a commit has them, which must be one that holds them.
using PlaceIn = std::function<LinePlace(CommitId)>;

/// Returns the commits that remove some lines, but for those where a version was not searched.
std::vector<Chapter::End> ends_of(const Presence& presence, const PlaceIn& place_in,
                                  const Lifetimes& lifetimes, BlindSpots& blind_spots,
                                  const ScopedSnapshot& scoped);

/// Returns the chapters of a text that no commit has twice at its path, oldest first.
std::vector<Chapter> chapters_of(const Presence& presence, const PlaceIn& place_in,
                                 const Lifetimes& lifetimes, BlindSpots& blind_spots,
                                 const ScopedSnapshot& scoped);

}  // namespace stoa::git
