// The steps of one line. Stories, blame and traces all take them from here, and so agree.
#pragma once

#include <map>
#include <memory>
#include <optional>

#include "base/lru_cache.hpp"
#include "gitbridge/lineage/commit_diff.hpp"
#include "gitbridge/lineage/returns.hpp"
#include "gitbridge/lineage/steps.hpp"

namespace stoa::git {

/// A line, and the way in which it is to be followed.
struct LineStep {
  LinePlace from;
  std::optional<CommitId> child;  ///< Without one, the step leads to a parent.

  /// Returns the commit that is compared with its parent.
  CommitId commit() const { return child.value_or(from.commit); }
  auto operator<=>(const LineStep&) const = default;
};

/// Follows the first line of a place, and takes as many after it along. A line has one past, so a step leads
/// to at most one place. For one thread.
class LineSteps : public Steps {
 public:
  /// The scope and the reader must outlive it. With a test, a line is looked for in other files only if that
  /// passes one. A search knows in which files a commit changes its matches, and so spares most commits that
  /// work.
  LineSteps(const ScopedSnapshot& scoped, FileReader& reader, FileTest matters = {})
      : scoped_(scoped), reader_(reader), matters_(std::move(matters)) {}

  const ScopedSnapshot& scoped() const { return scoped_; }
  FileReader& reader() const { return reader_; }
  const FileTest& matters() const { return matters_; }
  StandsByPath& stands() { return stands_; }
  Returns& returns() { return returns_; }
  /// Returns a commit compared with one of its parents.
  std::shared_ptr<CommitDiff> diff_of(CommitId parent, CommitId child);

  std::vector<SteppedLine> before(const LinePlace& place) override { return listed(take({place})); }
  std::vector<SteppedLine> after(const LinePlace& place, CommitId child) override {
    return listed(take({place, child}));
  }
  std::vector<LinePlace> returns_after(const LinePlace& place, CommitId remover) override {
    return returns_.after(place, remover);
  }
  Passage passage_of(const LinePlace& place) override;

  /// Takes a step, and remembers the answer.
  std::optional<SteppedLine> take(const LineStep& step);
  bool knows(const LineStep& step) const { return answers_.contains(step); }
  /// Takes over an answer that another thread has found.
  void learn(const LineStep& step, const std::optional<SteppedLine>& place) { answers_.emplace(step, place); }

  /// Takes a step back, for a caller that will not ask again. It leaves `is_unchanged` and `start` unset.
  std::optional<SteppedLine> step_back(const LinePlace& place, Wanted wanted);
  /// Returns whether two places have one path and the same bytes, line by line.
  bool are_the_same(const LinePlace& one, const LinePlace& other);

 private:
  static constexpr std::size_t most_bytes_in_diffs = std::size_t{48} << 20;

  std::vector<SteppedLine> listed(const std::optional<SteppedLine>& place);
  bool had_other_name(PathId path);
  std::optional<SteppedLine> across_joint(const LinePlace& place);

  const ScopedSnapshot& scoped_;
  FileReader& reader_;
  FileTest matters_;
  StandsByPath stands_{scoped_};
  Returns returns_{scoped_, reader_, stands_};
  LruCache<std::uint64_t, std::shared_ptr<CommitDiff>> diffs_{
      most_bytes_in_diffs};  // The key is the parent and the child.
  std::map<PathId, bool> renamed_paths_;
  std::uint64_t last_diff_ = 0;
  std::size_t charged_bytes_ = 0;
  std::map<LineStep, std::optional<SteppedLine>> answers_;
};

}  // namespace stoa::git
