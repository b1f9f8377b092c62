// Finds the chapter of given lines, by following them through the stands of their path.
//
// The lines are carried back to the commit that starts their chapter, and from there forward to all stands
// that have them. Nearly all of those steps are made by the stored alignments. Only a commit that changes the
// lines, or those right beside them, is compared with its parent. A merge is not even compared then, unless
// it would count as removing them.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "gitbridge/lineage/line_steps.hpp"
#include "gitbridge/story/chapter.hpp"

namespace stoa::git {

/// For one thread. All that it is given must outlive it.
class Follower {
 public:
  /// `lines` gives the files, and `steps` the rules, which may be its own.
  Follower(LineSteps& lines, Steps& steps, const Lifetimes& lifetimes)
      : scoped_(lines.scoped()), lines_(lines), steps_(steps), lifetimes_(lifetimes), blind_spots_(scoped_) {}

  /// Returns the chapter of some lines, whose blob must be one that can be read. It lives as long as this,
  /// and does not depend on what was asked before. A position in the first line spares reading the file to
  /// find that.
  Chapter& chapter_at(const LinePlace& place, std::optional<Offset> position = {});

 private:
  class Flood;
  using Lines = Stands::Lines;

  /// The chapters of places with one path and one number of lines.
  class Chapters {
   public:
    Chapter* find(std::uint32_t stand, std::uint32_t line) const;
    /// Keeps the chapter that the line has, if it has one.
    void add(std::uint32_t stand, std::uint32_t line, Chapter& chapter);

   private:
    using Entry = std::pair<std::uint32_t, Chapter*>;
    std::vector<std::vector<Entry>> by_stand_;  // Each list is sorted by line.
  };

  LinePlace place_of(const Lines& lines, CommitId commit, const LinePlace& like);
  /// Returns the lines as they are in the parent that they come from, if the commit of their stand keeps
  /// them.
  std::optional<Lines> kept_from(const Lines& lines, const LinePlace& like);

  const ScopedSnapshot& scoped_;
  LineSteps& lines_;
  Steps& steps_;
  const Lifetimes& lifetimes_;
  BlindSpots blind_spots_;
  std::deque<Chapter> chapters_;
  std::map<std::pair<PathId, std::uint32_t>, Chapters> known_;
};

}  // namespace stoa::git
