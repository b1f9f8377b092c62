// All that following lines needs, for a command that has no search of its own.
#pragma once

#include <deque>
#include <string_view>

#include "gitbridge/lineage/step_worker.hpp"

namespace stoa::git {

/// For one thread. The scope must outlive it, and hold the commits that it is asked about.
class Tracker {
 public:
  explicit Tracker(const ScopedSnapshot& scoped)
      : scoped_(scoped), searcher_(scoped.snapshot().segments), encodings_(scoped, searcher_, "") {}

  const ScopedSnapshot& scoped() const { return scoped_; }
  FileReader& reader() { return reader_; }
  LineSteps& steps() { return steps_; }
  /// Makes steps for so many threads in all. Those of the first are the tracker's own.
  void prepare_threads(unsigned threads) {
    while (workers_.size() + 1 < threads) workers_.emplace_back(steps_);
  }
  LineSteps& steps_of(unsigned thread) { return thread == 0 ? steps_ : workers_[thread - 1].steps; }

  /// Returns the first line of a commit's file, or nothing if it has no such file. Throws Error (usage) if
  /// that was not searched.
  std::optional<LinePlace> file_in(CommitId commit, std::string_view path);

 private:
  const ScopedSnapshot& scoped_;
  Searcher searcher_;
  EncodingMap encodings_;
  FileReader reader_{scoped_.snapshot(), searcher_, encodings_};
  LineSteps steps_{scoped_, reader_};
  std::deque<StepWorker> workers_;
};

}  // namespace stoa::git
