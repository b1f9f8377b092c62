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
#include <algorithm>
#include <cassert>
#include <utility>

#include <stoa/search.hpp>

#include "base/sorting.hpp"
#include "engine/search/descent.hpp"
#include "engine/search/verdict.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

constexpr std::uint32_t sampled_leaves = 4;

struct Anchor {
  Offset position = 0;
  Offset line_start = 0;  // This and `line` hold only with a verdict.
  std::uint32_t line = 0;
  std::shared_ptr<const Verdict> verdict;

  Anchor through(const StoredRun& run) const {
    const Offset shift = run.offset - run.parent_offset;
    return {position + shift, line_start + shift, line + static_cast<std::uint32_t>(run.line_shift),
            verdict && verdict->survives(run, line_start) ? verdict : nullptr};
  }
};
using Anchors = std::vector<Anchor>;

Match match_of(const Hit& hit) {
  return {hit.offset, hit.details->length, hit.details->errors, hit.details->count};
}

/// Sorts the hits of several verdicts, drops those that were found twice, and lets the matcher choose.
void reconcile(const Matcher& matcher, Quota quota, std::vector<Hit>& hits) {
  if (!std::ranges::is_sorted(hits, {}, match_of)) std::ranges::sort(hits, {}, match_of);
  erase_repeats(hits, match_of);
  if (!matcher.chooses() || quota.any_will_do) return;
  std::vector<Match> chosen(hits.size());
  std::ranges::transform(hits, chosen.begin(), match_of);
  matcher.choose(chosen);
  std::erase_if(hits, [&](const Hit& hit) { return !std::ranges::binary_search(chosen, match_of(hit)); });
}

void append_hits(const Anchor& anchor, std::vector<Hit>& hits) {
  assert(anchor.verdict);
  for (const Verdict::Entry& match : anchor.verdict->matches()) {
    hits.push_back({anchor.line_start + static_cast<Offset>(match.offset),
                    anchor.line + static_cast<std::uint32_t>(match.line),
                    {anchor.verdict, &match.details}});
  }
}

/// Gives `first` a verdict. A pattern of many lines would have all of them read for each, so the verdict also
/// covers the later anchors that lack one and lie within its reach.
void give_verdict(TextReader& reader, const Matcher& matcher, Quota quota, VersionId version,
                  std::span<Anchor> rest) {
  assert(!rest.empty() && !rest.front().verdict);
  Anchor& first = rest.front();
  const std::uint64_t reach = usual_bytes(matcher.reach());
  Offset last = first.position;
  for (const Anchor& next : rest.subspan(1)) {
    if (next.verdict || next.position - first.position > reach) break;
    last = next.position;
  }
  first.line = reader.line_at(version, first.position);
  first.line_start = reader.line_start(version, first.position);
  first.verdict =
      confirm(reader, matcher, quota, version, {first.line_start, reader.line_end(version, last)});
}

/// Confirms the anchors that lack a verdict, and reports the version's hits.
Descent<Anchor>::Visit reporter(TextReader& reader, const Matcher& matcher, HitSink& sink) {
  return [&reader, &matcher, &sink, quota = sink.quota()](VersionId version, Anchors& anchors) {
    if (!sink.wants(version)) return true;
    std::vector<Hit> hits;
    hits.reserve(anchors.size());
    bool overflows = false;
    const Anchor* last = nullptr;
    for (Anchor& anchor : anchors) {
      if (last != nullptr && anchor.position < last->line_start + last->verdict->length()) {
        if (!anchor.verdict) anchor = {anchor.position, last->line_start, last->line, last->verdict};
        continue;
      }
      if (!anchor.verdict) {
        give_verdict(reader, matcher, quota, version, {&anchor, anchors.data() + anchors.size()});
        if (!anchor.verdict->matches().empty()) sink.charge(anchor.verdict->memory());
      }
      append_hits(anchor, hits);
      overflows |= anchor.verdict->overflows();
      last = &anchor;
    }
    if (overflows) {
      const std::shared_ptr<const Text> text = reader.text(version);
      hits = hits_at(text->bytes(), matches_in(text->bytes(), matcher, quota));
      sink.charge(hits.size() * sizeof(MatchDetails));
    } else if (!matcher.reach().one_line() || matcher.chooses()) {
      reconcile(matcher, quota, hits);
    }
    return hits.empty() || sink.take(version, std::move(hits));
  };
}

/// The lines of a version that are not plain copies of a parent's lines, as runs of whole lines.
std::vector<Stretch> changed_lines(TextReader& reader, VersionId version) {
  const std::shared_ptr<const Layout> layout = reader.layout(version);
  std::vector<Stretch> changed;
  for (const Stretch stretch : layout->stretches()) {
    const auto next = first_ending_after(layout->runs, stretch.end);
    const bool splits_line = next != layout->runs.end() && !next->starts_line;
    // Where nothing is owned, the lines on both sides of the edit are new neighbours.
    const Offset first = stretch.begin - (stretch.begin == stretch.end && stretch.begin > 0 ? 1 : 0);
    const Offset last = splits_line || stretch.end == 0 ? stretch.end : stretch.end - 1;
    const Offset reached = changed.empty() ? 0 : changed.back().end;
    if (last < reached) continue;
    const Offset begin = first < reached ? reached : reader.line_start(version, first);
    if (changed.empty() || begin > reached) changed.push_back({begin, begin});
    changed.back().end = reader.line_end(version, last);
  }
  return changed;
}

/// Puts an anchor on each line of a stretch on which a match starts, a bounded part of it at a time.
bool scan_lines(TextReader& reader, const Matcher& matcher, VersionId version, Stretch lines,
                Descent<Anchor>& descent) {
  const auto part_bytes =
      static_cast<Offset>(std::max<std::uint64_t>(256 << 10, usual_bytes(matcher.reach())));
  for (Stretch part{lines.begin, lines.begin}; part.end < lines.end;) {
    part = {part.end,
            lines.end - part.end > part_bytes ? reader.line_end(version, part.end + part_bytes) : lines.end};
    const Region region = read_region(reader, version, part, matcher.reach());
    const std::vector<Match> matches = contenders_in(region.bytes, matcher, Quota::one_match());
    std::size_t next_line = 0;
    for (const Match& match : matches) {
      if (match.offset < next_line) continue;
      next_line = std::min(region.bytes.find('\n', match.offset), region.bytes.size()) + 1;
      if (!descent.add(version,
                       region.begin + std::min(match.offset, static_cast<Offset>(region.bytes.size() - 1))))
        return false;
    }
  }
  return true;
}

bool scan(TextReader& reader, const Matcher& matcher, Descent<Anchor>& descent) {
  for (const Segment& segment : reader.segments().all()) {
    for (VersionId version = segment.begin(); version < segment.end(); version = successor(version)) {
      for (const Stretch lines : changed_lines(reader, version)) {
        if (!scan_lines(reader, matcher, version, lines, descent)) return false;
      }
    }
  }
  return descent.visit_before(reader.segments().next_id());
}

bool is_cheaper_to_scan(const SegmentSet& segments, const Candidates& candidates, Reach reach = {}) {
  // A scan reads the whole reach on both sides of every edit.
  constexpr std::uint64_t usual_edit = 100;
  // Below this many leaves the difference is too small to feel.
  constexpr std::uint64_t few = 20'000;
  std::uint64_t stored = 0;
  for (const Segment& segment : segments.all()) stored += segment.reader().text().size();
  const std::uint64_t scanned = stored * (1 + 2 * usual_bytes(reach) / usual_edit);
  return candidates.count > std::max(few, scanned / tunables::bytes_scanned_per_leaf);
}

}  // namespace

Searcher::Searcher(const SegmentSet& segments)
    : segments_(segments), reader_(std::make_unique<TextReader>(segments)) {}

Searcher::~Searcher() = default;

std::shared_ptr<const Text> Searcher::text(VersionId version) { return reader_->text(version); }

Candidates Searcher::look_up(const Prefilter& prefilter) const {
  const auto subtrees = std::make_shared<const Subtrees>(find_subtrees(segments_, prefilter));
  return {subtrees->count, subtrees->everything, subtrees};
}

bool Searcher::will_scan(const Matcher& matcher, const Candidates& candidates) const {
  return candidates.everything || is_cheaper_to_scan(segments_, candidates, matcher.reach());
}

bool Searcher::search(const Matcher& matcher, const Candidates& candidates, HitSink& sink) {
  assert(candidates.subtrees);
  Descent<Anchor> descent(*reader_, reporter(*reader_, matcher, sink));
  return will_scan(matcher, candidates) ? scan(*reader_, matcher, descent)
                                        : descent.follow(*candidates.subtrees);
}

bool Searcher::search_sample(const Matcher& matcher, const Candidates& candidates, HitSink& sink) {
  assert(candidates.subtrees);
  return Descent<Anchor>(*reader_, reporter(*reader_, matcher, sink))
      .follow(*candidates.subtrees, sampled_leaves);
}

std::vector<VersionId> Searcher::versions_with(const Prefilter& prefilter) {
  const Candidates candidates = look_up(prefilter);
  std::vector<VersionId> versions;
  if (is_cheaper_to_scan(segments_, candidates)) {
    for (const Segment& segment : segments_.all()) {
      for (VersionId id = segment.begin(); id < segment.end(); id = successor(id)) versions.push_back(id);
    }
    return versions;
  }
  Descent<Anchor>(*reader_, [&](VersionId version, Anchors&) {
    versions.push_back(version);
    return true;
  }).follow(*candidates.subtrees);
  return versions;
}

bool Searcher::reaches(VersionId version) { return finds_first_leaf(*reader_, version); }

std::vector<Hit> hits_at(std::string_view text, const std::vector<Match>& matches) {
  std::vector<Hit> hits;
  hits.reserve(matches.size());
  append_hits(
      {.verdict = std::make_shared<const Verdict>(text, 0, static_cast<Offset>(text.size()), matches)}, hits);
  return hits;
}

}  // namespace stoa
