#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace stoa::git {

/// What the history holds that a search does not cover: distinct objects, but paths for submodules.
struct UnsearchedObjects {
  std::uint64_t binary = 0;
  std::uint64_t too_large = 0;
  std::uint64_t missing = 0;
  std::uint64_t lfs = 0;
  std::uint64_t submodules = 0;

  bool operator==(const UnsearchedObjects&) const = default;
};

struct Unsearched : UnsearchedObjects {
  std::uint64_t refs = 0;  ///< Those that lead to no commit.
};

struct Status {
  std::uint64_t commits = 0;
  std::uint64_t blobs = 0;       ///< Distinct text blobs: the versions in the tree.
  std::uint64_t text_bytes = 0;  ///< Their sizes added up: the leaves of a generalized suffix tree.
  std::uint64_t leaves = 0;
  std::uint64_t slots = 0;  ///< As in SegmentFigures.
  std::uint64_t index_bytes = 0;
  std::uint64_t segments = 0;
  bool up_to_date = false;
  bool shallow = false;
  Unsearched unsearched;
  std::vector<std::string> stray_files;  ///< As in OddRefs.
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
  /// `total` is 0 where it is not known.
  virtual void advance(Phase phase, std::uint64_t done, std::uint64_t total) = 0;
  /// Something that the user should hear even without a terminal, such as why the index is rebuilt.
  virtual void notice(std::string_view message) = 0;
};

}  // namespace stoa::git
