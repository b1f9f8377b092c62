#include "engine/search/search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/sorting.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

constexpr std::uint32_t sampled_leaves = 4;

struct Anchor {
  Offset position = 0;
  Offset line_start = 0;  // This and `line` hold only with a site.
  std::uint32_t line = 0;
  std::shared_ptr<const Site> site;
};
using Anchors = std::vector<Anchor>;

Match match_of(const Hit& hit) { return {hit.offset, hit.finding->length, hit.finding->errors}; }

/// Sorts the hits of several sites, drops those that were found twice, and lets the matcher choose.
void reconcile(const Matcher& matcher, std::vector<Hit>& hits) {
  if (!std::ranges::is_sorted(hits, {}, match_of)) std::ranges::sort(hits, {}, match_of);
  erase_repeats(hits, match_of);
  if (!matcher.chooses()) return;
  std::vector<Match> chosen(hits.size());
  std::ranges::transform(hits, chosen.begin(), match_of);
  matcher.choose(chosen);
  std::erase_if(hits, [&](const Hit& hit) { return !std::ranges::binary_search(chosen, match_of(hit)); });
}

void append_hits(const Anchor& anchor, std::vector<Hit>& hits) {
  for (const Finding& finding : anchor.site->findings()) {
    hits.push_back({anchor.line_start + static_cast<Offset>(finding.offset),
                    anchor.line + static_cast<std::uint32_t>(finding.line),
                    {anchor.site, &finding}});
  }
}

/// Visits the versions that have anchors in the order of their ids, and hands the anchors down.
class Descent {
 public:
  /// Gets a version's anchors, sorted and distinct, and returns whether to go on.
  using Visit = std::function<bool(VersionId, Anchors&)>;

  Descent(TextReader& reader, Visit visit) : reader_(reader), visit_(std::move(visit)) {}

  /// Versions must come in order. All before this one are visited first.
  bool add(VersionId version, Offset position) {
    if (!visit_before(version)) return false;
    waiting_[version].push_back({.position = position});
    return true;
  }

  bool visit_before(VersionId end) {
    while (!waiting_.empty() && waiting_.begin()->first < end) {
      auto next = waiting_.extract(waiting_.begin());
      Anchors& anchors = next.mapped();
      if (!std::ranges::is_sorted(anchors, {}, &Anchor::position))
        std::ranges::stable_sort(anchors, {}, &Anchor::position);
      erase_repeats(anchors, &Anchor::position);
      if (!visit_(next.key(), anchors)) return false;
      children_.clear();
      for (const auto& segment : reader_.forest().segments()) segment->children_of(next.key(), children_);
      for (const VersionId child : children_) hand_down(next.key(), anchors, child);
    }
    return true;
  }

  bool follow(const Candidates& candidates, std::uint32_t most) {
    for (std::size_t segment = 0; segment < reader_.forest().segments().size(); ++segment) {
      for (const Leaf leaf : locate_leaves(reader_, candidates, segment, most)) {
        if (!add(leaf.version, leaf.offset)) return false;
      }
      if (!visit_before(reader_.forest().segments()[segment]->end())) return false;
    }
    return true;
  }

 private:
  void hand_down(VersionId parent, const Anchors& anchors, VersionId child) {
    const std::shared_ptr<const Layout> layout = reader_.layout(child);
    Anchors* inherited = nullptr;
    for (const Link& link : layout->links) {
      if (link.parent != parent) continue;
      const Offset shift = link.offset - link.parent_offset;
      for (auto anchor = std::ranges::lower_bound(anchors, link.parent_offset, {}, &Anchor::position);
           anchor != anchors.end() && anchor->position - link.parent_offset < link.shared; ++anchor) {
        if (inherited == nullptr) inherited = &waiting_[child];
        const bool survives = anchor->site && anchor->site->survives(link, anchor->line_start);
        inherited->push_back({anchor->position + shift, anchor->line_start + shift,
                              anchor->line + static_cast<std::uint32_t>(link.line_shift),
                              survives ? anchor->site : nullptr});
      }
    }
  }

  TextReader& reader_;
  Visit visit_;
  std::map<VersionId, Anchors> waiting_;
  std::vector<VersionId> children_;
};

/// Confirms the anchors that lack a verdict, and reports the version's hits.
Descent::Visit reporter(TextReader& reader, const Matcher& matcher, HitSink& sink) {
  return [&reader, &matcher, &sink](VersionId version, Anchors& anchors) {
    if (!sink.wants(version)) return true;
    std::vector<Hit> hits;
    hits.reserve(anchors.size());
    const Anchor* last = nullptr;
    for (Anchor& anchor : anchors) {
      if (last != nullptr && anchor.position < last->line_start + last->site->length()) {
        if (!anchor.site) anchor = {anchor.position, last->line_start, last->line, last->site};
        continue;
      }
      if (!anchor.site) {
        anchor.line = reader.line_at(version, anchor.position);
        anchor.line_start = reader.line_start(version, anchor.position);
        anchor.site =
            confirm(reader, matcher, version, {anchor.line_start, reader.line_end(version, anchor.position)});
        if (!anchor.site->findings().empty()) sink.charge(anchor.site->memory());
      }
      append_hits(anchor, hits);
      last = &anchor;
    }
    if (!matcher.reach().one_line() || matcher.chooses()) reconcile(matcher, hits);
    return hits.empty() || sink.take(version, std::move(hits));
  };
}

/// The lines of a version that are not plain copies of a parent's lines, as runs of whole lines.
std::vector<Stretch> changed_lines(TextReader& reader, VersionId version) {
  const std::shared_ptr<const Layout> layout = reader.layout(version);
  std::vector<Stretch> changed;
  for (const Stretch stretch : layout->stretches()) {
    const auto next = first_ending_after(layout->links, stretch.end);
    const bool splits_line = next != layout->links.end() && !next->starts_line;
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
                Descent& descent) {
  constexpr Offset part_bytes = 256 << 10;
  std::vector<Match> matches;
  for (Stretch part{lines.begin, lines.begin}; part.end < lines.end;) {
    part = {part.end,
            lines.end - part.end > part_bytes ? reader.line_end(version, part.end + part_bytes) : lines.end};
    const Region region = read_region(reader, version, part, matcher.reach());
    matches.clear();
    matcher.find(region.bytes, matches);
    if (!std::ranges::is_sorted(matches)) std::ranges::sort(matches);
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

bool scan(TextReader& reader, const Matcher& matcher, Descent& descent) {
  for (const auto& segment : reader.forest().segments()) {
    for (VersionId version = segment->begin(); version < segment->end();
         version = VersionId{raw(version) + 1}) {
      for (const Stretch lines : changed_lines(reader, version)) {
        if (!scan_lines(reader, matcher, version, lines, descent)) return false;
      }
    }
  }
  return descent.visit_before(reader.forest().end());
}

bool is_cheaper_to_scan(const Forest& forest, const Candidates& candidates) {
  // Below this many leaves the difference is too small to feel.
  constexpr std::uint64_t few = 20'000;
  std::uint64_t stored = 0;
  for (const auto& segment : forest.segments()) stored += segment->text().size();
  return candidates.count > std::max(few, stored / tunables::bytes_scanned_per_leaf);
}

}  // namespace

// A scan reads the matcher's whole reach around every edit, so it pays only within a line.
bool will_scan(const Forest& forest, const Matcher& matcher, const Candidates& candidates) {
  return candidates.everything || (matcher.reach().one_line() && is_cheaper_to_scan(forest, candidates));
}

bool search(TextReader& reader, const Matcher& matcher, const Candidates& candidates, HitSink& sink) {
  Descent descent(reader, reporter(reader, matcher, sink));
  return will_scan(reader.forest(), matcher, candidates) ? scan(reader, matcher, descent)
                                                         : descent.follow(candidates, UINT32_MAX);
}

bool search_sample(TextReader& reader, const Matcher& matcher, const Candidates& candidates, HitSink& sink) {
  return Descent(reader, reporter(reader, matcher, sink)).follow(candidates, sampled_leaves);
}

std::vector<VersionId> versions_with(TextReader& reader, const Candidates& candidates) {
  std::vector<VersionId> versions;
  if (is_cheaper_to_scan(reader.forest(), candidates)) {
    for (const auto& segment : reader.forest().segments()) {
      for (std::uint32_t id = raw(segment->begin()); id < raw(segment->end()); ++id)
        versions.push_back(VersionId{id});
    }
    return versions;
  }
  Descent(reader, [&](VersionId version, Anchors&) {
    versions.push_back(version);
    return true;
  }).follow(candidates, UINT32_MAX);
  return versions;
}

std::vector<Hit> hits_in(std::string_view text, const Matcher& matcher) {
  std::vector<Match> matches;
  if (!text.empty()) matcher.find(text, matches);
  if (!std::ranges::is_sorted(matches)) std::ranges::sort(matches);
  erase_repeats(matches);
  matcher.choose(matches);
  return hits_at(text, matches);
}

std::vector<Hit> hits_at(std::string_view text, const std::vector<Match>& matches) {
  std::vector<Hit> hits;
  hits.reserve(matches.size());
  append_hits({.site = std::make_shared<const Site>(text, 0, static_cast<Offset>(text.size()), matches)},
              hits);
  return hits;
}

}  // namespace stoa
