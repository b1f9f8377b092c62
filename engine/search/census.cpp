#include <algorithm>
#include <cassert>
#include <list>

#include <stoa/census.hpp>

#include "base/workers.hpp"
#include "engine/search/descent.hpp"
#include "engine/search/line_anchor.hpp"
#include "engine/search/scan.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

using BorrowingAnchor = LineAnchor<const Verdict*>;

/// The findings of a version, which are null if it has none. Nothing if its twins must find their own.
using SharedFindings = std::optional<const Findings*>;

/// Moves findings from a version to its twin.
void move_down(Findings& findings, VersionId parent, const Record& twin) {
  std::uint32_t next = 0;
  StoredRun run;
  const auto shares = [&](Offset anchor) {
    return run.parent == parent && anchor - run.parent_offset < run.shared;
  };
  for (Finding& finding : findings) {
    // The anchors of findings rise as a rule, so the search goes on from the last run, and round once.
    for (std::uint32_t tried = 0; !shares(finding.anchor); ++tried) {
      if (tried == twin.runs()) throw_damaged("a match has no way to its twin");
      const ByteRange source = twin.source_of(next);
      if (source.begin <= finding.anchor && finding.anchor < source.end) run = twin.run(next);
      next = next + 1 < twin.runs() ? next + 1 : 0;
    }
    const Offset shift = run.offset - run.parent_offset;
    finding = {finding.details, finding.offset + shift,
               finding.line + static_cast<std::uint32_t>(run.line_shift), finding.anchor + shift};
  }
}

}  // namespace

/// What the versions of one segment have found.
struct Census::Store {
  void visit(AnchoredVersion<BorrowingAnchor, SharedFindings>& visited, const Confirmer& confirmer) {
    const auto has_verdict = [](const BorrowingAnchor& anchor) { return anchor.verdict != nullptr; };
    if (visited.note && std::ranges::all_of(visited.anchors, has_verdict) &&
        (!visited.runs_overlap || confirmer.are_lines_independent())) {
      if (*visited.note != nullptr) entries.push_back({visited.version, *visited.twin, *visited.note});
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
    const Findings* kept = found.empty() ? nullptr : &lists.emplace_back(std::move(found));
    if (kept != nullptr) entries.push_back({visited.version, visited.version, kept});
    visited.note = is_decided ? SharedFindings(kept) : std::nullopt;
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
    : segments_(&segments), stores_(std::make_shared<std::vector<Store>>(segments.all().size())) {
  assert(candidates.subtrees && options.threads > 0);
  const bool scans = is_cheaper_to_scan(segments, candidates, matcher.reach());
  const auto threads = static_cast<unsigned>(
      std::min<std::uint64_t>(options.threads, 1 + candidates.count / tunables::candidates_per_thread));
  const bool releases = candidates.count > tunables::candidates_before_release &&
                        segments.figures().file_bytes > tunables::mapped_bytes;
  std::vector<TextReader> readers;
  readers.reserve(threads);
  while (readers.size() < threads) readers.emplace_back(segments);

  Descent<BorrowingAnchor, SharedFindings> descent(segments);
  share_out(segments.all().size(), threads, [&](unsigned worker, std::size_t number) {
    TextReader& reader = readers[worker];
    const Confirmer confirmer{reader, matcher, options.quota, scans};
    const auto visit = [&](AnchoredVersion<BorrowingAnchor, SharedFindings>& visited) {
      if (!options.wants || options.wants(visited.version)) {
        (*stores_)[number].visit(visited, confirmer);
      } else {
        visited.note.reset();
      }
      return true;
    };
    descent.walk(
        number,
        [&] {
          return scans ? scanned_leaves(reader, matcher, number)
                       : located_leaves(reader, *candidates.subtrees, number);
        },
        visit);
    reader.forget();
    if (releases) segments.all()[number].reader().file().release();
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
    const VersionId twin = way.back()->version;
    move_down(findings, way.back()->twin, segments_->segment_of(twin).reader().record(twin));
  }
  std::vector<Hit> hits;
  hits.reserve(findings.size());
  for (const Finding& finding : findings)
    hits.push_back({finding.offset, finding.line, {stores_, finding.details}});
  return hits;
}

}  // namespace stoa
