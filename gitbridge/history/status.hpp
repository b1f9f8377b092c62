#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace stoa::git {

/// Counts what the history holds that a search does not cover. Each object counts once, except that
/// submodules are counted by their paths.
struct UnsearchedObjects {
  std::uint64_t binary = 0;
  std::uint64_t too_large = 0;
  std::uint64_t missing = 0;
  std::uint64_t lfs = 0;
  std::uint64_t submodules = 0;

  bool operator==(const UnsearchedObjects&) const = default;
};

struct Unsearched : UnsearchedObjects {
  std::uint64_t refs = 0;  ///< The refs that lead to no commit.
};

/// The figures that `git stoa status` shows.
struct Status {
  std::uint64_t commits = 0;
  std::uint64_t blobs = 0;       ///< Distinct text blobs: the versions in the tree.
  std::uint64_t text_bytes = 0;  ///< Their sizes added up: the leaves of a generalized suffix tree.
  std::uint64_t leaves = 0;
  std::uint64_t slots = 0;  ///< The rows of all suffix arrays, as SegmentFigures counts them.
  std::uint64_t index_bytes = 0;
  std::uint64_t segments = 0;
  bool up_to_date = false;
  bool shallow = false;
  Unsearched unsearched;
  std::vector<std::string> stray_files;  ///< The files among the refs that git cannot read as refs.
};

/// Hears how an update goes. Calls may come from any thread, but one at a time, and very often.
class Progress {
 public:
  enum class Phase {
    waiting,  ///< Another process is writing the index.
    commits,  ///< Reading new commits. Their total is not known.
    changes,  ///< Comparing their trees.
    blobs,    ///< Aligning and indexing new blobs.
    writing,  ///< Merging segments and storing the history.
  };

  virtual ~Progress() = default;
  /// Reports that `done` of a phase's `total` steps are finished. `total` is 0 where it is not known.
  virtual void advance(Phase phase, std::uint64_t done, std::uint64_t total) = 0;
  /// Reports something that the user should hear even without a terminal, such as why the index is rebuilt.
  virtual void notice(std::string_view message) = 0;
};

}  // namespace stoa::git
