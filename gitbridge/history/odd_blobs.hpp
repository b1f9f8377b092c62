// The blobs whose content a search does not cover, listed apart, so that nothing has to look at all the
// others to count them or to allow for them.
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
  /// A commit that brings it and that the refs reached, or `no_commit`. While they reach that one, the blob
  /// counts.
  CommitId witness{};
};

/// Whether a search may know nothing of what the blob holds. An LFS pointer is searched, and a submodule has
/// no text.
bool is_blind(BlobState blob, std::uint64_t max_file_size);

using IsReached = std::function<bool(CommitId)>;

/// The odd ones among the recent blobs.
std::vector<OddBlob> find_odd_blobs(const BlobStates& blobs, std::uint64_t max_file_size,
                                    const History& history, const IsReached& is_reached);

/// Counts only what a ref reaches, so that the counts are those of a new index.
void count_unsearched(const std::vector<OddBlob>& blobs, const History& history, const IsReached& is_reached,
                      UnsearchedObjects& counts);

/// The events of blind blobs in one layer's commits.
class BlindEvents {
 public:
  static void write(std::vector<Event> events, CheckedFileWriter& file);

  BlindEvents() = default;
  explicit BlindEvents(SectionReader& sections) : events_(sections.next()), by_commit_(sections.next()) {}

  /// These append.
  void at(PathId path, std::vector<Event>& events) const;
  void in(CommitId commit, std::vector<Event>& events) const;
  void all(std::vector<Event>& events) const;

 private:
  struct Stored {
    PathId path;
    CommitId commit;
    BlobId blob;
    std::uint32_t arrives;

    Event event() const { return {blob, path, commit, arrives != 0}; }
  };

  Column<Stored> events_;            // By path.
  Column<std::uint32_t> by_commit_;  // Indexes in that.
};

}  // namespace stoa::git
