// An *odd* blob is one whose content a search does not cover. The state lists these apart, so that counting
// them or allowing for them takes no look at all the others.
//
// A *blind* blob is an odd one that may hold a match which a search does not see: one that is binary, too
// large or missing.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/blob_state.hpp"
#include "gitbridge/history/history.hpp"
#include "gitbridge/history/status.hpp"

namespace stoa::git {

struct OddBlob {
  enum class Cause : std::uint32_t { binary, too_large, missing, lfs, submodule };

  BlobId blob{};
  Cause cause{};
  /// A commit that brings the blob and that a ref reached when this was written, or `no_commit`. While a ref
  /// still reaches it, the blob is known to count without a look at its transitions.
  CommitId witness{};
};

/// Returns whether a search may know nothing of what the blob holds. That is not so for an LFS pointer, whose
/// own text is searched, nor for a submodule, which has no text.
bool is_blind(BlobState blob, std::uint64_t max_file_size);

/// Returns whether some ref reaches a commit.
using IsReached = std::function<bool(CommitId)>;

/// Returns the odd ones among the blobs that are not frozen, sorted by id.
std::vector<OddBlob> find_odd_blobs(const BlobStates& blobs, std::uint64_t max_file_size,
                                    const History& history, const IsReached& is_reached);

/// Adds the blobs to `counts`, each under its cause. It skips those that no ref reaches, so that an updated
/// index gives the same counts as a new one.
void count_unsearched(const std::vector<OddBlob>& blobs, const History& history, const IsReached& is_reached,
                      UnsearchedObjects& counts);

/// The transitions of blind blobs in one layer's commits, stored so that they can be found by path and by
/// commit.
class BlindTransitions {
 public:
  /// Adds the sections that the constructor reads. The transitions may come in any order.
  static void write(std::vector<Transition> transitions, CheckedFileWriter& file);

  BlindTransitions() = default;
  explicit BlindTransitions(SectionReader& sections)
      : transitions_(sections.next()), by_commit_(sections.next()) {}

  /// Appends the transitions at a path.
  void at(PathId path, std::vector<Transition>& transitions) const;
  /// Appends the transitions of a commit.
  void in(CommitId commit, std::vector<Transition>& transitions) const;
  /// Appends all transitions, sorted by path.
  void all(std::vector<Transition>& transitions) const;

 private:
  struct Stored {
    PathId path;
    CommitId commit;
    BlobId blob;
    std::uint32_t arrives;

    Transition transition() const { return {blob, path, commit, arrives != 0}; }
  };

  Column<Stored> transitions_;       // They are sorted by path.
  Column<std::uint32_t> by_commit_;  // The indexes of `transitions_`, sorted by commit.
};

}  // namespace stoa::git
