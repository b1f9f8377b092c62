#include <algorithm>
#include <cassert>

#include <stoa/survey.hpp>

#include "engine/search/census_plan.hpp"
#include "engine/search/descent.hpp"
#include "engine/search/scan.hpp"

namespace stoa {
namespace {

/// An anchor that knows whether the snippet lies around it, for as long as no edit touches that place.
struct CountedAnchor {
  Offset position = 0;
  /// If it is known, the snippet would take so many bytes before the anchor, and so many from there on.
  /// Otherwise both are 0.
  std::uint16_t behind = 0;
  std::uint16_t ahead : 15 = 0;
  bool matches : 1 = false;

  bool is_known() const { return ahead > 0; }

  CountedAnchor through(const StoredRun& run) const {
    const Offset within = position - run.parent_offset;
    if (within < behind || ahead > run.length - within) return {run.offset + within};
    CountedAnchor copy = *this;
    copy.position = run.offset + within;
    return copy;
  }
};

/// The entry of a version, which has no matches if it needs none. Nothing if its twins must make their own.
using KeptEntry = std::optional<Survey::Entry>;

/// Settles anchors. For one thread.
class SnippetChecker {
 public:
  /// The snippet starts `behind` bytes before the anchor of its match.
  SnippetChecker(TextReader& reader, std::string_view snippet, Offset behind)
      : reader_(reader), snippet_(snippet), behind_(behind) {}

  Offset length() const { return static_cast<Offset>(snippet_.size()); }

  CountedAnchor anchor_at(const Leaf& leaf) const {
    return leaf.spelled == length() ? settled(leaf.offset, /*matches=*/true) : CountedAnchor{leaf.offset};
  }

  /// Returns the anchor with what the version's text says. If the snippet does not fit in there, the anchor
  /// stays unknown, as a child may be longer.
  CountedAnchor check(VersionId version, Offset position) {
    if (position < behind_ || position - behind_ + length() > reader_.record(version).size())
      return {position};
    return settled(position,
                   reader_.view(version, position - behind_, position - behind_ + length()) == snippet_);
  }

 private:
  CountedAnchor settled(Offset position, bool matches) const {
    return {position, static_cast<std::uint16_t>(behind_), static_cast<std::uint16_t>(length() - behind_),
            matches};
  }

  TextReader& reader_;
  std::string_view snippet_;
  Offset behind_;
};

}  // namespace

/// What the versions of one segment have found.
struct Survey::Store {
  struct Origin {
    VersionId version{};
    const Offset* anchors = nullptr;
  };

  void visit(AnchoredVersion<CountedAnchor, KeptEntry>& visited, SnippetChecker& checker, Label label) {
    Entry entry = visited.note.value_or(Entry());
    entry.version = visited.version;
    entry.label = label;
    // Runs that overlap can part two matches that did, which changes how many are apart.
    if (visited.note && !visited.runs_overlap &&
        std::ranges::all_of(visited.anchors, &CountedAnchor::is_known)) {
      entry.twin = *visited.twin;
    } else {
      count(visited, checker, entry);
    }
    if (entry.matches > 0) entries.push_back(entry);
    visited.note = entry;
  }

  void count(AnchoredVersion<CountedAnchor, KeptEntry>& visited, SnippetChecker& checker, Entry& entry) {
    entry = {entry.version, entry.label, /*twin=*/entry.version, /*origin=*/entry.version};
    // A list never grows beyond what is reserved, so the anchors in it stay in place.
    constexpr std::size_t least_in_list = 4096;
    if (lists.empty() || lists.back().capacity() - lists.back().size() < visited.anchors.size())
      lists.emplace_back().reserve(std::max(least_in_list, 4 * visited.anchors.size()));
    std::vector<Offset>& list = lists.back();
    Offset counted_up_to = 0;
    for (CountedAnchor& anchor : visited.anchors) {
      if (!anchor.is_known()) anchor = checker.check(visited.version, anchor.position);
      if (!anchor.matches) continue;
      list.push_back(anchor.position);
      ++entry.matches;
      if (anchor.position < counted_up_to) continue;
      ++entry.apart;
      counted_up_to = anchor.position + checker.length();
    }
    if (entry.matches > 0) origins.push_back({entry.version, &list[list.size() - entry.matches]});
  }

  std::vector<Entry> entries;
  std::vector<Origin> origins;  // They are sorted.
  std::vector<std::vector<Offset>> lists;
};

bool Survey::serves(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates) {
  const std::string_view literal = matcher.literal();
  return !literal.empty() && literal.size() <= tunables::longest_surveyed &&
         literal.find(candidates.subtrees->probe) != std::string_view::npos &&
         !candidates.subtrees->probe.empty() && !is_cheaper_to_scan(segments, candidates);
}

Survey::Survey(const SegmentSet& segments, const Matcher& matcher, const Candidates& candidates,
               const CensusOptions& options)
    : segments_(&segments),
      matcher_(&matcher),
      stores_(std::make_shared<std::vector<Store>>(segments.all().size())) {
  assert(serves(segments, matcher, candidates) && options.threads > 0);
  // If the snippet has the probe twice, every match has a leaf at either place, so the first will do.
  const auto behind = static_cast<Offset>(matcher.literal().find(candidates.subtrees->probe));
  Descent<CountedAnchor, KeptEntry> descent(segments);
  walk_segments(segments, candidates.count, options.threads, [&](TextReader& reader, std::size_t number) {
    const SegmentReader& segment = segments.all()[number].reader();
    SnippetChecker checker(reader, matcher.literal(), behind);
    const auto visit = [&](AnchoredVersion<CountedAnchor, KeptEntry>& visited) {
      if (!options.wants || options.wants(visited.version)) {
        (*stores_)[number].visit(visited, checker, segment.entry(visited.version).label);
      } else {
        visited.note.reset();
      }
      return true;
    };
    descent.walk(
        number, [&] { return located_leaves(reader, *candidates.subtrees, number); }, visit,
        [&](const Leaf& leaf) { return checker.anchor_at(leaf); });
    release_if_large(segments, number, candidates.count);
  });
  std::size_t all = 0;
  for (const Store& store : *stores_) all += store.entries.size();
  entries_.reserve(all);
  for (Store& store : *stores_) {
    entries_.insert(entries_.end(), store.entries.begin(), store.entries.end());
    store.entries = std::vector<Entry>();
  }
}

const Survey::Entry& Survey::entry_of(VersionId version) const {
  const auto entry = std::ranges::lower_bound(entries_, version, {}, &Entry::version);
  assert(entry != entries_.end() && entry->version == version);
  return *entry;
}

std::vector<Offset> Survey::anchors_of(const Entry& entry) const {
  std::vector<const Entry*> way;
  for (const Entry* step = &entry; step->twin != step->version; step = &entry_of(step->twin))
    way.push_back(step);
  const std::vector<Store::Origin>& origins = (*stores_)[segments_->index_of(entry.origin)].origins;
  const Offset* first = std::ranges::lower_bound(origins, entry.origin, {}, &Store::Origin::version)->anchors;
  std::vector<Offset> anchors(first, first + entry.matches);
  for (; !way.empty(); way.pop_back()) {
    TwinRuns runs(*segments_, way.back()->twin, way.back()->version);
    for (Offset& anchor : anchors) {
      const StoredRun& run = runs.run_of(anchor);
      anchor += run.offset - run.parent_offset;
    }
  }
  return anchors;
}

// The anchors of a version stand in for leaves, unless it gets them all from its twin.
Census Survey::census_of(std::span<const VersionId> versions, const CensusOptions& options) const {
  const auto leaves_in = [&](TextReader& /*reader*/, std::size_t number) -> LeafSource {
    const Segment& segment = segments_->all()[number];
    return [&, next = std::ranges::lower_bound(versions, segment.begin()), end = segment.end()]() mutable {
      std::vector<Leaf> leaves;
      for (; next != versions.end() && *next < end && leaves.empty(); ++next) {
        const Entry& entry = entry_of(*next);
        if (entry.twin != entry.version && std::ranges::binary_search(versions, entry.twin)) continue;
        const std::vector<Offset> anchors = anchors_of(entry);
        leaves.reserve(anchors.size());
        for (const Offset anchor : anchors) leaves.push_back({entry.version, anchor});
      }
      return leaves;
    };
  };
  return Census(*segments_, *matcher_,
                CensusPlan{.leaves_in = leaves_in,
                           .work = versions.size() / tunables::versions_per_candidate,
                           .only = versions},
                {options.quota, options.threads});
}

}  // namespace stoa
