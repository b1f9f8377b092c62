// The anchors of a matcher's search.
//
// An anchor is handed down to every version that shares its leaf, matching or not: an edit on the terminal
// arc can turn a miss into a match. It carries the verdict on its line, which is worked out again only where
// an edit touches that line or the matcher's reach. So there is one confirmation for each distinct text.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "base/sorting.hpp"
#include "engine/search/verdict.hpp"

namespace stoa {

/// The pointer owns the verdict, or leaves that to another.
template <class VerdictPointer>
struct LineAnchor {
  Offset position = 0;
  Offset line_start = 0;  ///< This and `line` hold only with a verdict.
  std::uint32_t line = 0;
  VerdictPointer verdict{};

  LineAnchor through(const StoredRun& run) const {
    const Offset shift = run.offset - run.parent_offset;
    return {position + shift, line_start + shift, line + static_cast<std::uint32_t>(run.line_shift),
            verdict && verdict->survives(run, line_start) ? verdict : nullptr};
  }

  Offset offset_of(const Verdict::Entry& match) const {
    return line_start + static_cast<Offset>(match.offset);
  }
  std::uint32_t line_of(const Verdict::Entry& match) const {
    return line + static_cast<std::uint32_t>(match.line);
  }
};

/// Gives anchors their verdicts. For one thread.
struct Judge {
  TextReader& reader;
  const Matcher& matcher;
  Quota quota;

  /// Whether each verdict's matches stand, whatever the others are.
  bool keeps_lines_apart() const { return matcher.reach().one_line() && !matcher.chooses(); }

  /// `keep` turns a new verdict into an anchor's pointer, and `report` gets one anchor for each verdict, in
  /// order. Returns false if a verdict overflows, so that the version must be read whole.
  template <class Anchor, class Keep, class Report>
  bool decide(VersionId version, std::vector<Anchor>& anchors, Keep keep, Report report) const {
    bool overflows = false;
    const Anchor* last = nullptr;
    for (Anchor& anchor : anchors) {
      if (last != nullptr && anchor.position < last->line_start + last->verdict->length()) {
        if (!anchor.verdict) anchor = {anchor.position, last->line_start, last->line, last->verdict};
        continue;
      }
      if (!anchor.verdict)
        anchor.verdict = keep(confirm_first(version, std::span(&anchor, anchors.data() + anchors.size())));
      report(anchor);
      overflows |= anchor.verdict->overflows();
      last = &anchor;
    }
    return !overflows;
  }

  /// Sorts the hits of several verdicts, drops those that were found twice, and lets the matcher choose.
  template <class AnyHit>
  void reconcile(std::vector<AnyHit>& hits) const {
    if (keeps_lines_apart()) return;
    const auto match_of = [](const AnyHit& hit) {
      return Match{hit.offset, hit.details->length, hit.details->errors, hit.details->count};
    };
    if (!std::ranges::is_sorted(hits, {}, match_of)) std::ranges::sort(hits, {}, match_of);
    erase_repeats(hits, match_of);
    if (!matcher.chooses() || quota.any_will_do) return;
    std::vector<Match> chosen(hits.size());
    std::ranges::transform(hits, chosen.begin(), match_of);
    matcher.choose(chosen);
    std::erase_if(hits,
                  [&](const AnyHit& hit) { return !std::ranges::binary_search(chosen, match_of(hit)); });
  }

  std::vector<Hit> read_whole(VersionId version) const {
    const std::shared_ptr<const Text> text = reader.text(version);
    return hits_at(text->bytes(), matches_in(text->bytes(), matcher, quota));
  }

 private:
  /// A pattern of many lines would have all of them read for each anchor, so the verdict also covers the
  /// later ones that lack one and lie within its reach.
  template <class Anchor>
  std::shared_ptr<const Verdict> confirm_first(VersionId version, std::span<Anchor> rest) const {
    Anchor& first = rest.front();
    const std::uint64_t reach = usual_bytes(matcher.reach());
    Offset last = first.position;
    for (const Anchor& next : rest.subspan(1)) {
      if (next.verdict || next.position - first.position > reach) break;
      last = next.position;
    }
    first.line = reader.line_at(version, first.position);
    first.line_start = reader.line_start(version, first.position);
    return confirm(reader, matcher, quota, version, {first.line_start, reader.line_end(version, last)});
  }
};

}  // namespace stoa
