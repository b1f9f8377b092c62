// Joins chapters into a story.
//
// A story has at most one place in any commit. It takes the chapter that it is asked about, then all that
// follow from that, then its past, and then what became of that past on other branches. A chapter that has a
// commit in common with those taken is another line's. If it lies in the past, the story *shares* it: the
// line is a copy, so it has the events of its original up to then, and none after.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "gitbridge/history/ancestry.hpp"
#include "gitbridge/lineage/steps.hpp"
#include "gitbridge/story/chapter.hpp"
#include "gitbridge/story/story.hpp"
#include "gitbridge/story/story_tags.hpp"

namespace stoa::git {

/// The lines that stories are told of.
class ChapterSource {
 public:
  virtual ~ChapterSource() = default;
  /// Returns the chapter that a step leads to, or null if it leads to none of these lines. It may narrow the
  /// place to the lines of that chapter. Chapters live as long as this.
  virtual Chapter* chapter_at(SteppedLine& place) = 0;
  /// Returns the chapters that may be told in one story with this one, though no step leads to them.
  virtual std::span<Chapter> twins_of(const Chapter& /*chapter*/) { return {}; }
  /// Returns a line as it is to be shown. It must have a chapter.
  virtual Occurrence show(const LinePlace& place) = 0;
};

enum class Telling : std::uint8_t {
  matches,  ///< Many stories are told, and no two may end in one line.
  line,
  function,
  range,  ///< Its lines may part, and then all the parts are followed.
};

/// For one thread. All that it is given must outlive it.
class Storyteller {
 public:
  struct Setting {
    const ScopedSnapshot& scoped;
    const Lifetimes& lifetimes;
    FileReader& reader;
    Steps& steps;
    ChapterSource& source;
  };

  /// `tags` have their full names.
  Storyteller(const Setting& setting, Telling telling, const std::vector<NamedCommit>& tags);

  /// Returns the story of a chapter, which no story may have yet.
  Story tell(Chapter& first);

 private:
  /// The story that is being told.
  struct Draft {
    Story story;
    std::vector<const Chapter*> chapters;                             ///< It owns these.
    std::deque<std::pair<const Chapter*, const Chapter::End*>> ends;  ///< These have yet to be followed.
    std::map<std::uint32_t, std::uint32_t>
        held;  ///< These are their intervals, each from its end to its start.
    bool may_overlap = false;
    std::deque<const Chapter*> starts;  ///< These have yet to be followed back, and may be shared.
    std::unordered_set<const Chapter*> queued;
    std::unordered_set<const Chapter*> seen_twins;
    /// The line has flowed into these at a commit, as at a merge, and what they were before is another
    /// line's.
    std::unordered_map<const Chapter*, CommitId> entered_at;
  };

  bool has(const Chapter& chapter) const { return chapter.story == stories_; }
  bool is_free(const Chapter& chapter) const;
  bool has_free_past(const Chapter& chapter);
  bool comes_from(const Chapter& later, const Chapter& earlier);
  void take(Chapter& chapter, std::optional<CommitId> entered_at = {});
  /// Queues the ends that descend from a commit, or else the others.
  void queue_ends(const Chapter& chapter, CommitId commit, bool are_later);
  /// Lets the story tell all of a chapter that it has entered on its way, if that turns out to be its own.
  void take_whole(const Chapter& chapter);
  void queue_start(const Chapter& chapter);
  void follow_ends();
  bool follow_step(const Chapter& chapter, const Chapter::End& end, SteppedLine& place);
  void follow_returns(const Chapter& chapter, const Chapter::End& end);
  void take_twins_of(const Chapter& chapter);
  bool is_event(const LinePlace& start, std::span<const SteppedLine> earlier) const;
  void follow_start(const Chapter& chapter);
  bool is_copy(const SteppedLine& from, const LinePlace& to);
  void add_event(StoryEvent::Kind kind, CommitId commit, const LinePlace& place,
                 const std::optional<LinePlace>& beyond = {});
  void add_step(const SteppedLine& from, const LinePlace& to, bool is_copy);
  void order_events();
  void add_last_place();
  ShownLine shown(const LinePlace& place, Occurrence text) const;

  const ScopedSnapshot& scoped_;
  const Lifetimes& lifetimes_;
  FileReader& reader_;
  Steps& steps_;
  ChapterSource& source_;
  Telling telling_;
  StoryTags tags_;
  std::optional<Ancestry> head_ancestry_;
  std::size_t stories_ = 0;
  Draft draft_;
};

}  // namespace stoa::git
