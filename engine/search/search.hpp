// The one search routine.
//
// The trees name the leaves that may start a prefilter. Each becomes an *anchor* in the version that owns it,
// and is handed down through the alignments to every version that shares the leaf, matching or not: an edit
// on the terminal arc can turn a miss into a match. An anchor carries the verdict on its line, which is
// worked out again only where an edit touches that line or the matcher's reach. So the work is one step for
// each anchor and version, and one confirmation for each distinct text.
//
// Without a usable prefilter, or with one so common that its leaves cost more than the text, the anchors come
// from scanning each version's new and changed lines. They are handed down in the same way.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/search/candidates.hpp"
#include "engine/search/verdict.hpp"

namespace stoa {

/// A match in one version.
struct Hit {
  Offset offset = 0;
  std::uint32_t line = 0;  ///< From 0.
  std::shared_ptr<const MatchDetails> details;
};

/// Hears of the versions that match, parents before children.
class HitSink {
 public:
  virtual ~HitSink() = default;
  /// No text is read on behalf of a version that is not wanted.
  virtual bool wants(VersionId /*version*/) { return true; }
  virtual Quota quota() const { return {}; }
  /// There is at least one hit, and they are sorted. Returns whether to go on.
  virtual bool take(VersionId version, std::vector<Hit>&& hits) = 0;
  /// Hears of the memory that a new verdict takes for as long as a hit refers to it.
  virtual void charge(std::size_t /*bytes*/) {}
};

/// Reports all matches, given the candidates of the matcher's prefilter. Returns false if the sink stopped
/// it.
bool search(TextReader& reader, const Matcher& matcher, const Candidates& candidates, HitSink& sink);

/// Whether search() scans the changed lines in place of following the candidates.
bool will_scan(const Forest& forest, const Matcher& matcher, const Candidates& candidates);

/// Reports the matches of a few of the candidates: a quick way to learn that there are some.
bool search_sample(TextReader& reader, const Matcher& matcher, const Candidates& candidates, HitSink& sink);

/// The versions that can match, in order, found without reading text: those that hold a candidate, or all
/// if candidates abound.
std::vector<VersionId> versions_with(TextReader& reader, const Candidates& candidates);

/// The matches in one whole text, sorted.
std::vector<Match> matches_in(std::string_view text, const Matcher& matcher, Quota quota = {});
/// Those of a text's sorted matches that a quota asks for.
std::vector<Match> within_quota(std::string_view text, std::vector<Match> matches, Quota quota);
/// Sorted matches with their lines.
std::vector<Hit> hits_at(std::string_view text, const std::vector<Match>& matches);

}  // namespace stoa
