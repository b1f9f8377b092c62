// The search that reports every hit of every version, one version at a time and in bounded memory.
#include <cassert>
#include <utility>

#include <stoa/search.hpp>

#include "engine/search/descent.hpp"
#include "engine/search/line_anchor.hpp"
#include "engine/search/scan.hpp"

namespace stoa {
namespace {

/// A sample takes this many leaves from each subtree.
constexpr std::uint32_t sampled_leaves = 4;

using OwningAnchor = LineAnchor<std::shared_ptr<const Verdict>>;

void append_hits(const OwningAnchor& anchor, std::vector<Hit>& hits) {
  for (const Verdict::Entry& match : anchor.verdict->matches())
    hits.push_back({anchor.offset_of(match), anchor.line_of(match), {anchor.verdict, &match.details}});
}

/// Returns a visitor that confirms the anchors that lack a verdict, and reports each version's hits.
auto reporter(TextReader& reader, const Matcher& matcher, HitSink& sink, bool scans) {
  return [confirmer = Confirmer{reader, matcher, sink.quota(), scans},
          &sink](AnchoredVersion<OwningAnchor>& visited) {
    if (!sink.wants(visited.version)) return true;
    const auto charge = [&](std::shared_ptr<const Verdict> verdict) {
      if (!verdict->matches().empty()) sink.charge(verdict->memory());
      return verdict;
    };
    std::vector<Hit> hits;
    hits.reserve(visited.anchors.size());
    if (confirmer.decide(visited.version, visited.anchors, charge,
                         [&](const OwningAnchor& anchor) { append_hits(anchor, hits); })) {
      confirmer.reconcile(hits);
    } else {
      hits = confirmer.read_whole(visited.version);
      sink.charge(hits.size() * sizeof(MatchDetails));
    }
    return hits.empty() || sink.take(visited.version, std::move(hits));
  };
}

}  // namespace

Searcher::Searcher(const SegmentSet& segments, unsigned threads)
    : segments_(segments), threads_(threads), reader_(std::make_unique<TextReader>(segments)) {}

Searcher::~Searcher() = default;

std::shared_ptr<const Text> Searcher::text(VersionId version) { return reader_->text(version); }

std::string Searcher::read(VersionId version, std::span<const ByteRange> ranges) {
  return reader_->read(version, ranges);
}

std::uint32_t Searcher::line_at(VersionId version, Offset position) {
  return reader_->line_at(version, position);
}

Offset Searcher::line_start(VersionId version, Offset position) {
  return reader_->line_start(version, position);
}

Offset Searcher::line_end(VersionId version, Offset position) { return reader_->line_end(version, position); }

void Searcher::keep_texts_up_to(std::size_t bytes) { reader_->keep_texts_up_to(bytes); }

Candidates Searcher::look_up(const Prefilter& prefilter) const {
  const auto subtrees = std::make_shared<const Subtrees>(find_subtrees(segments_, prefilter, threads_));
  return {subtrees->count, subtrees->everything, subtrees};
}

bool Searcher::will_scan(const Matcher& matcher, const Candidates& candidates) const {
  return is_cheaper_to_scan(segments_, candidates, matcher.reach());
}

bool Searcher::search(const Matcher& matcher, const Candidates& candidates, HitSink& sink) {
  assert(candidates.subtrees);
  Descent<OwningAnchor> descent(segments_);
  const bool scans = will_scan(matcher, candidates);
  const auto visit = reporter(*reader_, matcher, sink, scans);
  if (!scans) return descent.follow(*reader_, *candidates.subtrees, visit);
  for (std::size_t segment = 0; segment < segments_.all().size(); ++segment) {
    if (!descent.walk(
            segment, [&] { return scanned_leaves(*reader_, matcher, segment); }, visit))
      return false;
  }
  return true;
}

bool Searcher::search_sample(const Matcher& matcher, const Candidates& candidates, HitSink& sink) {
  assert(candidates.subtrees);
  return Descent<OwningAnchor>(segments_).follow(
      *reader_, *candidates.subtrees, reporter(*reader_, matcher, sink, /*scans=*/false), sampled_leaves);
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
  Descent<PlainAnchor>(segments_).follow(*reader_, *candidates.subtrees,
                                         [&](const AnchoredVersion<PlainAnchor>& visited) {
                                           versions.push_back(visited.version);
                                           return true;
                                         });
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
