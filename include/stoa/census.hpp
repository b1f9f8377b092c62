// A search whose result is as large as the changes to the matches, and not as all matches of all versions:
//
//   const Census census(segments, *matcher, searcher.look_up(matcher->prefilter()), {});
//   for (const Census::Entry& entry : census.entries()) { ... }
//
// Most edits touch no match. A version that keeps all matches of a parent, and gains none, then gets that
// parent's list of findings, so one comparison of pointers tells that nothing happened between them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <stoa/search.hpp>

namespace stoa {

/// A match, as it lies in the first of the versions that share its list.
struct Finding {
  const MatchDetails* details = nullptr;  ///< It stays the same for as long as no edit touches the line.
  Offset offset = 0;
  std::uint32_t line = 0;
  Offset anchor = 0;  ///< The match was found by a candidate at this position.
};

/// The matches of one version. There is at least one, and they are sorted.
using Findings = std::vector<Finding>;

struct CensusOptions {
  Quota quota;
  unsigned threads = 1;
  /// No text is read on behalf of a version that is not wanted. It is called from all threads. Without this
  /// function, all are wanted.
  std::function<bool(VersionId)> wants;
};

struct CensusPlan;

/// The result of such a search, which owns all findings and their details. Any number of threads may read it.
class Census {
 public:
  struct Entry {
    VersionId version{};
    VersionId twin{};  ///< This is the parent whose findings it shares, or else the version itself.
    const Findings* findings = nullptr;
    std::uint64_t matches = 0;  ///< This is the sum of their counts.
  };

  /// Runs the search. `candidates` must be those of the matcher's prefilter. The segments must outlive it.
  /// Any member may throw Error (damaged_index).
  Census(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates,
         const CensusOptions& options);

  /// Returns the wanted versions that match, in order.
  std::span<const Entry> entries() const { return entries_; }

  /// Returns the hits of an entry, one for each finding, as they lie in its own version. They may outlive the
  /// census. It takes a step for each twin on the way.
  std::vector<Hit> hits_of(const Entry& entry) const;

 private:
  friend class Survey;
  struct Store;

  Census(const SegmentSet& segments, const Matcher& matcher, const CensusPlan& plan,
         const CensusOptions& options);

  const SegmentSet* segments_;
  std::shared_ptr<std::vector<Store>> stores_;  // Each segment has one.
  std::vector<Entry> entries_;
};

}  // namespace stoa
