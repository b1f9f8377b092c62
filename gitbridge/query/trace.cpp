#include "gitbridge/query/trace.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_set>

#include <stoa/error.hpp>

#include "engine/match/common_stretches.hpp"
#include "gitbridge/query/blob_search.hpp"
#include "gitbridge/query/holdings.hpp"

namespace stoa::git {
namespace {

constexpr std::uint32_t least_min_length = 4;
constexpr std::size_t longest_text = std::size_t{4} << 20;

/// The stretches that lie inside no other so far. Their ends rise with their beginnings.
class Frontier {
 public:
  struct Place {
    BlobId blob{};
    Offset offset = 0;
    std::uint32_t line = 0;
  };
  struct Entry {
    Offset end = 0;
    std::vector<Place> places;
  };

  bool lies_inside_another(Offset begin, Offset end) const {
    const auto after = entries.upper_bound(begin);
    if (after == entries.begin()) return false;
    const auto& [other_begin, other] = *std::prev(after);
    return other.end >= end && (other_begin < begin || other.end > end);
  }

  void add(Offset begin, Offset end, Place place) {
    Entry& entry = entries[begin];
    if (entry.end != end) entry = {end, {}};
    entry.places.push_back(place);
    for (auto inner = entries.upper_bound(begin); inner != entries.end() && inner->second.end <= end;)
      inner = entries.erase(inner);
  }

  std::map<Offset, Entry> entries;
};

/// Where a blob stands in the oldest selected commit that has it.
struct Origin {
  std::uint32_t rank = 0;
  std::string_view path;

  bool is_before(const Origin& other) const {
    return other.path.empty() || std::tie(other.rank, path) < std::tie(rank, other.path);
  }
};

Origin origin_of(BlobId blob, const Area& area, const std::vector<std::uint32_t>& ranks) {
  Origin oldest;
  for (const Holding& holding : area.holdings_of(blob)) {
    Origin origin{0, area.snapshot().history.name_of(holding.path)};
    // Ranks plus one, so that an unselected commit wraps round to 0.
    for (const Interval places : holding.places) {
      for (std::uint32_t place = places.begin; place < places.end; ++place)
        origin.rank = std::max(origin.rank, ranks[place] + 1);
    }
    if (origin.rank-- > 0 && origin.is_before(oldest)) oldest = origin;
  }
  return oldest;
}

// Most of the work would go into boilerplate, which as a rule lies inside a longer stretch. So the blobs that
// share something rare with the text come first, and the others are searched only for what those leave open.
Frontier longest_stretches(const Index& index, const Area& area, std::string_view text,
                           std::uint32_t min_length) {
  CommonStretches matcher(text, min_length, index.snapshot().forest);
  const Query query{.pattern = {.snippets = {std::string(text)}}};
  const auto run = [&](const BlobSink& sink) {
    BlobSearch(index, query, matcher).run(sink, matcher.needs_whole_texts());
  };

  Frontier frontier;
  const auto take = [&](BlobId blob, BlobHits&& hits) {
    std::vector<CommonStretches::Piece> pieces;
    for (const BlobHit& hit : hits) pieces.push_back({hit.finding->errors, hit.offset, hit.line});
    for (const CommonStretches::Common& common : matcher.join(pieces)) {
      if (!frontier.lies_inside_another(common.begin, common.end))
        frontier.add(common.begin, common.end, {blob, common.offset, common.line});
    }
    return true;
  };
  std::unordered_set<BlobId> done;
  // The windows in use choose some blobs, and all windows then give those blobs' stretches whole.
  const auto add_blobs = [&] {
    std::unordered_set<BlobId> chosen;
    run({[&](BlobId blob) { return !done.contains(blob); },
         [&](BlobId blob, BlobHits&& hits) {
           const auto is_open = [&](const BlobHit& hit) { return matcher.is_open(hit.finding->errors); };
           if (std::ranges::any_of(hits, is_open) && area.holds(blob)) chosen.insert(blob);
           return true;
         }});
    matcher.use_all_windows();
    if (!chosen.empty()) run({[&](BlobId blob) { return chosen.contains(blob); }, take});
    done.merge(chosen);
  };
  matcher.use_rarest_windows();
  add_blobs();
  std::vector<CommonStretches::Common> longest;
  for (const auto& [begin, entry] : frontier.entries) longest.push_back({begin, entry.end});
  matcher.use_open_windows(longest);
  add_blobs();
  return frontier;
}

}  // namespace

std::vector<TracedStretch> trace(Index& index, std::string_view text, std::uint32_t min_length,
                                 const Scope& scope) {
  if (min_length < least_min_length)
    throw Error(ErrorCode::usage, "--min-length must be at least 4, or nearly everything would match");
  if (text.size() > longest_text)
    throw Error(ErrorCode::limit, "a text to trace can be at most 4 MiB; trace it in parts");
  const Area area(index, scope);
  Frontier frontier = longest_stretches(index, area, text, min_length);

  const std::vector<std::uint32_t> ranks = area.selection().ranks();
  std::map<BlobId, Origin> origins;
  std::vector<TracedStretch> stretches;
  for (auto& [begin, entry] : frontier.entries) {
    std::ranges::sort(entry.places, {}, &Frontier::Place::offset);
    Origin oldest;
    Frontier::Place first;
    for (const Frontier::Place& place : entry.places) {
      const auto [known, is_new] = origins.try_emplace(place.blob);
      if (is_new) known->second = origin_of(place.blob, area, ranks);
      if (known->second.is_before(oldest)) std::tie(oldest, first) = std::tie(known->second, place);
    }
    stretches.push_back({begin, entry.end - begin, area.selection().commit(oldest.rank),
                         std::string(oldest.path), first.offset, first.line + 1});
  }
  return stretches;
}

}  // namespace stoa::git
