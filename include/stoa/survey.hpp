// The search that counts: which versions hold a literal snippet, and how often, without reading their lines.
//
//   if (Survey::serves(segments, *matcher, candidates)) {
//     const Survey survey(segments, *matcher, candidates, {});
//     for (const Survey::Entry& entry : survey.entries()) { ... }
//     const Census few = survey.census_of(some_versions, {});
//   }
//
// The path to a leaf spells its text, so a snippet within the depth limit needs no confirming at all. Of a
// longer one, only its own bytes are compared. Lines are what a Census spends its time and memory on, and a
// caller that shows one screen can ask for those of a few versions afterwards.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include <stoa/census.hpp>

namespace stoa {

/// The result of such a search. Any number of threads may read it.
class Survey {
 public:
  struct Entry {
    VersionId version{};
    Label label = 0;
    VersionId
        twin{};  ///< This is the parent whose matches it keeps, gaining none, or else the version itself.
    VersionId
        origin{};  ///< This is where the way from twin to twin ends. An edit may have touched the lines.
    std::uint32_t matches = 0;
    std::uint32_t apart = 0;  ///< So many are left if the search goes on after the end of each.
  };

  /// Returns whether the matcher has a literal(), and its candidates are not too many to follow.
  static bool serves(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates);

  /// Runs a search that serves() accepts. `candidates` must be those of the matcher's prefilter, and the
  /// quota is ignored. The segments and the matcher must outlive it. Any member may throw Error
  /// (damaged_index).
  Survey(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates,
         const CensusOptions& options);

  /// Returns the wanted versions that match, in order.
  std::span<const Entry> entries() const { return entries_; }

  /// Returns the census of just these versions, which must be sorted and have entries. It takes a step for
  /// each of them, so it pays to ask for the versions of a file together. `options.wants` is ignored.
  Census census_of(std::span<const VersionId> versions, const CensusOptions& options) const;

 private:
  struct Store;

  const Entry& entry_of(VersionId version) const;
  /// Returns the anchors of a version's matches, sorted. It takes a step for each twin on the way.
  std::vector<Offset> anchors_of(const Entry& entry) const;

  const SegmentSet* segments_;
  const Matcher* matcher_;
  std::shared_ptr<std::vector<Store>> stores_;  // Each segment has one.
  std::vector<Entry> entries_;
};

}  // namespace stoa
