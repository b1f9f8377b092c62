#include <algorithm>
#include <cassert>
#include <list>

#include <stoa/census.hpp>

#include "engine/search/census_plan.hpp"
#include "engine/search/descent.hpp"
#include "engine/search/line_anchor.hpp"
#include "engine/search/scan.hpp"

namespace stoa {
namespace {

using BorrowingAnchor = LineAnchor<const Verdict*>;

/// The entry of a version, whose findings are null if it has none. Nothing if its twins must find their own.
using SharedFindings = std::optional<Census::Entry>;

CensusPlan plan_for(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates,
                    const CensusOptions& options) {
  assert(candidates.subtrees);
  if (!is_cheaper_to_scan(segments, candidates, matcher.reach())) {
    const auto located = [&candidates](TextReader& reader, std::size_t number) {
      return located_leaves(reader, *candidates.subtrees, number);
    };
    return {.leaves_in = located, .work = candidates.count};
  }
  std::optional<std::vector<VersionId>> needed;
  if (options.wants) needed = wanted_with_ancestors(segments, options.wants);
  const auto scanned = [&matcher, needed](TextReader& reader, std::size_t number) {
    return needed ? scanned_leaves(reader, matcher, number, *needed)
                  : scanned_leaves(reader, matcher, number);
  };
  return {.leaves_in = scanned, .scans = true, .work = candidates.count};
}

}  // namespace

/// What the versions of one segment have found.
struct Census::Store {
  void visit(AnchoredVersion<BorrowingAnchor, SharedFindings>& visited, const Confirmer& confirmer) {
    const auto has_verdict = [](const BorrowingAnchor& anchor) { return anchor.verdict != nullptr; };
    if (visited.note && std::ranges::all_of(visited.anchors, has_verdict) &&
        (!visited.runs_overlap || confirmer.are_lines_independent())) {
      if (visited.note->findings != nullptr)
        entries.push_back({visited.version, *visited.twin, visited.note->findings, visited.note->matches});
      return;
    }
    Findings found;
    found.reserve(visited.anchors.size());
    const auto keep = [&](std::shared_ptr<const Verdict> verdict) {
      const Verdict* kept = verdict.get();
      owners.push_back(std::move(verdict));
      return kept;
    };
    const bool is_decided =
        confirmer.decide(visited.version, visited.anchors, keep, [&](const BorrowingAnchor& anchor) {
          for (const Verdict::Entry& match : anchor.verdict->matches())
            found.push_back(
                {&match.details, anchor.offset_of(match), anchor.line_of(match), anchor.position});
        });
    if (is_decided) {
      confirmer.reconcile(found);
    } else {
      found = findings_of(confirmer.read_whole(visited.version));
    }
    Entry entry{visited.version, /*twin=*/visited.version};
    for (const Finding& finding : found) entry.matches += finding.details->count;
    if (!found.empty()) {
      entry.findings = &lists.emplace_back(std::move(found));
      entries.push_back(entry);
    }
    visited.note = is_decided ? SharedFindings(entry) : std::nullopt;
  }

  Findings findings_of(const std::vector<Hit>& hits) {
    Findings found;
    for (const Hit& hit : hits) {
      found.push_back({hit.details.get(), hit.offset, hit.line});
      owners.push_back(hit.details);
    }
    return found;
  }

  std::vector<Entry> entries;
  std::list<Findings> lists;
  std::vector<std::shared_ptr<const void>> owners;
};

Census::Census(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates,
               const CensusOptions& options)
    : Census(segments, matcher, plan_for(segments, matcher, candidates, options), options) {}

Census::Census(const SegmentSet& segments, const Matcher& matcher, const CensusPlan& plan,
               const CensusOptions& options)
    : segments_(&segments), stores_(std::make_shared<std::vector<Store>>(segments.all().size())) {
  assert(options.threads > 0);
  Descent<BorrowingAnchor, SharedFindings> descent(segments, plan.only);
  walk_segments(segments, plan.work, options.threads, [&](TextReader& reader, std::size_t number) {
    const Segment& segment = segments.all()[number];
    if (!plan.only.empty() && std::ranges::lower_bound(plan.only, segment.begin()) ==
                                  std::ranges::lower_bound(plan.only, segment.end()))
      return descent.skip(number);
    const Confirmer confirmer{reader, matcher, options.quota, plan.scans};
    const auto visit = [&](AnchoredVersion<BorrowingAnchor, SharedFindings>& visited) {
      if (!options.wants || options.wants(visited.version)) {
        (*stores_)[number].visit(visited, confirmer);
      } else {
        visited.note.reset();
      }
      return true;
    };
    descent.walk(
        number, [&] { return plan.leaves_in(reader, number); }, visit);
    if (plan.only.empty()) release_if_large(segments, number, plan.work);
  });
  for (Store& store : *stores_) {
    entries_.insert(entries_.end(), store.entries.begin(), store.entries.end());
    store.entries = {};
  }
}

std::vector<Hit> Census::hits_of(const Entry& entry) const {
  std::vector<const Entry*> way;
  for (const Entry* step = &entry; step->twin != step->version;
       step = &*std::ranges::lower_bound(entries_, step->twin, {}, &Entry::version))
    way.push_back(step);
  Findings findings = *entry.findings;
  for (; !way.empty(); way.pop_back()) {
    TwinRuns runs(*segments_, way.back()->twin, way.back()->version);
    for (Finding& finding : findings) {
      const StoredRun& run = runs.run_of(finding.anchor);
      const Offset shift = run.offset - run.parent_offset;
      finding = {finding.details, finding.offset + shift,
                 finding.line + static_cast<std::uint32_t>(run.line_shift), finding.anchor + shift};
    }
  }
  std::vector<Hit> hits;
  hits.reserve(findings.size());
  for (const Finding& finding : findings)
    hits.push_back({finding.offset, finding.line, {stores_, finding.details}});
  return hits;
}

}  // namespace stoa
