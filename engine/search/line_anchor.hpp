// The anchors of a matcher's search.
//
// An anchor is handed down to every version that shares its leaf, matching or not: an edit on the terminal
// arc can turn a miss into a match. It carries the verdict on its line, which is worked out again only where
// an edit touches that line or the matcher's reach. So there is one confirmation for each distinct text.
//
// Where matches span lines and may not overlap, a verdict assumes that none runs into its text from
// before. Such a match has an anchor and a verdict of its own, so that is checked. The two anchors then get
// one verdict together, or else the version is read whole.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "base/sorting.hpp"
#include "engine/search/verdict.hpp"
#include "engine/tunables.hpp"

namespace stoa {

/// An anchor with the verdict on its line, if that is known. The pointer type decides whether it owns the
/// verdict.
template <class VerdictPointer>
struct LineAnchor {
  Offset position = 0;
  Offset line_start = 0;  ///< This and `line` hold only with a verdict.
  std::uint32_t line = 0;
  VerdictPointer verdict{};

  /// Returns the anchor's copy in the run's version, which keeps the verdict if no edit touches its text.
  LineAnchor through(const StoredRun& run) const {
    const Offset shift = run.offset - run.parent_offset;
    return {position + shift, line_start + shift, line + static_cast<std::uint32_t>(run.line_shift),
            verdict && verdict->survives(run, line_start) ? verdict : nullptr};
  }

  /// These two return where one of the verdict's matches lies in the anchor's version.
  Offset offset_of(const Verdict::Entry& match) const {
    return line_start + static_cast<Offset>(match.offset);
  }
  std::uint32_t line_of(const Verdict::Entry& match) const {
    return line + static_cast<std::uint32_t>(match.line);
  }
};

/// Gives anchors their verdicts. For one thread.
struct Confirmer {
  TextReader& reader;
  const Matcher& matcher;
  Quota quota;
  bool scans = false;  ///< The anchors come from a scan, and not from candidates.

  /// Returns whether each verdict's matches stand, whatever the other verdicts are.
  bool are_lines_independent() const { return matcher.reach().one_line() && !matcher.chooses(); }

  /// Gives a verdict to each of a version's sorted anchors that lacks one, and calls `report` with one anchor
  /// for each verdict, in order. `keep` turns a new verdict into an anchor's pointer. Returns false if the
  /// version must be read whole, and what was reported must then be dropped.
  template <class Anchor, class Keep, class Report>
  bool decide(VersionId version, std::vector<Anchor>& anchors, Keep keep, Report report) const {
    const Reach::Kind kind = matcher.reach().kind;
    if (kind == Reach::Kind::whole_text || (scans && kind == Reach::Kind::from_candidate)) return false;
    Anchor* last = nullptr;
    std::vector<const Anchor*> deciding;
    unsigned joins_left = tunables::most_joined_verdicts;
    for (Anchor& anchor : anchors) {
      // An anchor on the lines of the last verdict adds no match. It takes that verdict along to the
      // children.
      if (last != nullptr && anchor.position < last->line_start + last->verdict->length()) {
        if (!anchor.verdict) anchor = {anchor.position, last->line_start, last->line, last->verdict};
        continue;
      }
      if (!anchor.verdict)
        anchor.verdict = keep(confirm_first(version, std::span(&anchor, anchors.data() + anchors.size())));
      if (anchor.verdict->overflows()) return false;
      if (kind == Reach::Kind::fixed) {
        report(anchor);
      } else if (last != nullptr && overlaps_text_of(*last, anchor)) {
        if (joins_left == 0 || !join(version, *last, anchor, keep)) return false;
        --joins_left;
        continue;
      } else {
        deciding.push_back(&anchor);
      }
      last = &anchor;
    }
    if (deciding.size() > 1 && !are_independent(deciding)) return false;
    for (const Anchor* anchor : deciding) report(*anchor);
    return true;
  }

  /// Sorts the hits of several verdicts, drops those that were found twice, and lets the matcher choose.
  template <class AnyHit>
  void reconcile(std::vector<AnyHit>& hits) const {
    if (are_lines_independent()) return;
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

  /// Returns a version's hits, found in its whole text without any anchors.
  std::vector<Hit> read_whole(VersionId version) const {
    const std::shared_ptr<const Text> text = reader.text(version);
    return hits_at(text->bytes(), matches_in(text->bytes(), matcher, quota));
  }

 private:
  /// Returns whether a match of the first anchor runs over the start of the text that the next one's verdict
  /// was made from.
  template <class Anchor>
  static bool overlaps_text_of(const Anchor& first, const Anchor& next) {
    const Offset start = next.line_start - next.verdict->behind();
    return std::ranges::any_of(first.verdict->matches(), [&](const Verdict::Entry& match) {
      return first.offset_of(match) < start && start < first.offset_of(match) + match.details.length;
    });
  }

  /// Gives the first anchor a verdict that covers both, and returns whether that could be done.
  template <class Anchor, class Keep>
  bool join(VersionId version, Anchor& first, const Anchor& next, Keep& keep) const {
    const ByteRange lines{first.line_start, next.line_start + next.verdict->length()};
    if (lines.end - lines.begin > tunables::longest_extent) return false;
    first.verdict = keep(confirm(reader, matcher, quota, version, lines));
    return !first.verdict->overflows();
  }

  /// Returns whether no match runs over the start of any verdict's text.
  template <class Anchor>
  static bool are_independent(const std::vector<const Anchor*>& anchors) {
    std::vector<Offset> starts;
    starts.reserve(anchors.size());
    for (const Anchor* anchor : anchors) starts.push_back(anchor->line_start - anchor->verdict->behind());
    std::ranges::sort(starts);
    for (const Anchor* anchor : anchors) {
      for (const Verdict::Entry& match : anchor->verdict->matches()) {
        const auto next = std::ranges::upper_bound(starts, anchor->offset_of(match));
        if (next != starts.end() && *next < anchor->offset_of(match) + match.details.length) return false;
      }
    }
    return true;
  }

  /// Places the first of `rest` on its line, and returns a verdict for it. A pattern of many lines would have
  /// all of them read for each anchor, so the verdict also covers the later anchors that lack one and lie
  /// within its reach.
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
