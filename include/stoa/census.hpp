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
  const MatchDetails* details = nullptr;  ///< The same for as long as no edit touches its line.
  Offset offset = 0;
  std::uint32_t line = 0;
  Offset anchor = 0;  ///< The position by which it was found.
};

/// At least one, sorted.
using Findings = std::vector<Finding>;

struct CensusOptions {
  Quota quota;
  unsigned threads = 1;
  /// No text is read on behalf of a version that is not wanted. It is called from all threads. None wants
  /// all.
  std::function<bool(VersionId)> wants;
};

/// It owns all findings and their details. Any number of threads may read it.
class Census {
 public:
  struct Entry {
    VersionId version{};
    VersionId twin{};  ///< The parent whose findings it shares, or else the version itself.
    const Findings* findings = nullptr;
  };

  /// Searches. `candidates` are those of the matcher's prefilter. The segments must outlive it. Any member
  /// may throw Error (damaged_index).
  Census(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates,
         const CensusOptions& options);

  /// The wanted versions that match, in order.
  std::span<const Entry> entries() const { return entries_; }

  /// The hits of an entry, one for each finding, as they lie in its own version. They may outlive the census.
  /// It takes a step for each twin on the way.
  std::vector<Hit> hits_of(const Entry& entry) const;

 private:
  struct Store;

  const SegmentSet* segments_;
  std::shared_ptr<std::vector<Store>> stores_;  // By segment.
  std::vector<Entry> entries_;
};

}  // namespace stoa
