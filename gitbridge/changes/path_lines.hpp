// From the changes of a file's findings to the changes of each of its lines, and so to the commits that hold
// it.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/changes/file_changes.hpp"
#include "gitbridge/changes/lifetimes.hpp"

namespace stoa::git {

/// What is counted, and what makes two of those the same text.
enum class Tally {
  matches,       ///< Matches, by the line on which they start. Its line end and a byte-order mark make no
                 ///< difference.
  whole_lines,   ///< Likewise, but by all the lines that a match touches, and once for each line that they
                 ///< start on.
  lines_by_end,  ///< Likewise, but CRLF and a byte-order mark in the first line make another text.
};

/// Returns a hash that is equal for matches of the same text.
inline std::uint64_t key_of(const MatchDetails& details, Tally tally) {
  // The factor keeps two lines apart from the same two in the other order.
  const std::uint64_t later_lines = tally == Tally::matches ? 0 : 3 * details.later_lines_hash;
  return later_lines +
         (tally == Tally::lines_by_end ? details.line_hash + (details.crlf ? 1 : 0) : details.text_hash);
}

/// How the count of each text changes at one path.
struct LineGains {
  struct Step {
    std::uint32_t line;    ///< In `lines`.
    std::uint32_t change;  ///< In the path's changes().
    std::int64_t gain;
  };

  std::vector<const MatchDetails*> lines;  ///< One match for each text.
  std::vector<Step> steps;
};
/// Returns the gains of all changes at the path. Its versions must have findings, and their census must
/// outlive the gains.
LineGains gains_at(const MatchedPath& path, Tally tally);
/// Returns the same for any changes, at whose indexes the steps point.
LineGains gains_in(std::span<const FileChange> changes, Tally tally);

/// All occurrences at one path that share the whole text of their line.
struct PathLine {
  std::uint64_t key = 0;
  Presence presence;
  std::uint64_t most = 0;     ///< The highest count in any commit.
  std::uint64_t commits = 0;  ///< These three speak of the selected commits, and are set for Tally::matches.
  std::uint64_t matches = 0;
  std::uint32_t newest_rank = unranked;
};

/// Returns the commits that have a match at the path.
Intervals holders_at(const MatchedPath& path, const Graph& graph);

/// Returns the rank of the oldest selected commit that has a match at the path, or `unranked`.
std::uint32_t oldest_rank_at(const MatchedPath& path, const ScopedSnapshot& scoped);

/// Returns each text that ever matched at the path, in no order, whether a selected commit holds it or not.
/// Its versions must have findings, as for gains_at().
std::vector<PathLine> lines_at(const MatchedPath& path, const ScopedSnapshot& scoped, Tally tally);

/// Tells which matching version a commit has at a path.
class VersionsAtPath {
 public:
  VersionsAtPath(const MatchedPath& path, const Graph& graph);

  /// Returns the version of the commit with this preorder number, or null if it has none that matches.
  const BlobCensus::Entry* find(std::uint32_t preorder) const;
  /// Returns the same for a commit that must have one. Throws Error (damaged_index) if it does not.
  const BlobCensus::Entry& in(std::uint32_t preorder) const;

 private:
  std::span<const BlobCensus::Entry> entries_;
  Sums numbers_;
};

}  // namespace stoa::git
