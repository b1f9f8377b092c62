#include "gitbridge/query/holdings.hpp"

#include <algorithm>
#include <utility>

namespace stoa::git {

Area::Area(const Repository& repository, const Snapshot& snapshot, const ResolvedScope& scope)
    : repository_(repository),
      snapshot_(snapshot),
      pathspec_(scope.paths),
      selection_(snapshot, scope),
      first_parent_(scope.first_parent) {}

bool Area::has_path(PathId path) const {
  if (pathspec_.matches_everything()) return true;
  const auto [known, is_new] = known_paths_.try_emplace(path);
  if (is_new) known->second = pathspec_.matches(snapshot_.history.name_of(path));
  return known->second;
}

std::optional<CommitId> Area::head() const {
  const std::optional<ObjectId> name = repository_.head();
  return name ? snapshot_.history.find_commit(*name) : std::nullopt;
}

namespace {

// An event counts in the whole subtree of its commit: +1 if the blob arrives, -1 if it leaves.
template <class PathTest>
void append_holdings(const State& state, std::span<const Event> events, const PathTest& has_path,
                     std::vector<Holding>& holdings) {
  std::vector<std::pair<std::uint32_t, int>> steps;
  for (std::size_t next = 0; next < events.size();) {
    Holding holding{events[next].blob, events[next].path, {}};
    steps.clear();
    for (; next < events.size() && events[next].path == holding.path; ++next) {
      if (!has_path(holding.path)) continue;
      const Interval subtree = state.subtree(events[next].commit);
      steps.emplace_back(subtree.begin, events[next].arrives ? 1 : -1);
      steps.emplace_back(subtree.end, events[next].arrives ? -1 : 1);
    }
    std::ranges::sort(steps);
    int count = 0;
    for (std::size_t step = 0; step + 1 < steps.size(); ++step) {
      count += steps[step].second;
      const Interval places{steps[step].first, steps[step + 1].first};
      if (count <= 0 || places.begin == places.end) continue;
      if (holding.places.empty() || holding.places.back().end < places.begin)
        holding.places.push_back(places);
      holding.places.back().end = places.end;
    }
    if (!holding.places.empty()) holdings.push_back(std::move(holding));
  }
}

}  // namespace

std::vector<Holding> holdings_anywhere(const Snapshot& snapshot, BlobId blob) {
  std::vector<Holding> holdings;
  append_holdings(
      snapshot.state, snapshot.history.events_of(blob), [](PathId) { return true; }, holdings);
  return holdings;
}

std::vector<Holding> Area::holdings_of(const BlobReading& reading) const {
  const auto is_wanted = [&](PathId path) {
    return reading.paths.empty() ? has_path(path)
                                 : std::ranges::find(reading.paths, path) != reading.paths.end();
  };
  std::vector<Holding> holdings;
  append_holdings(snapshot_.state, snapshot_.history.events_of(reading.blob), is_wanted, holdings);
  return holdings;
}

std::vector<Holding> Area::all_holdings(const std::function<bool(BlobId)>& is_wanted) const {
  std::vector<Holding> holdings;
  const std::vector<Event> events = snapshot_.history.all_events();
  for (auto first = events.begin(); first != events.end();) {
    const auto end =
        std::find_if(first, events.end(), [&](const Event& event) { return event.blob != first->blob; });
    if (is_wanted(first->blob))
      append_holdings(
          snapshot_.state, {first, end}, [&](PathId path) { return has_path(path); }, holdings);
    first = end;
  }
  return holdings;
}

std::vector<Holding> Area::holdings_in(CommitId commit, const std::function<bool(BlobId)>& is_wanted) const {
  const std::uint32_t place = snapshot_.state.subtree(commit).begin;
  std::vector<Holding> holdings;
  const std::vector<Event> events = snapshot_.history.all_events();
  for (auto event = events.begin(); event != events.end();) {
    const Event first = *event;
    int count = 0;
    for (; event != events.end() && event->blob == first.blob && event->path == first.path; ++event) {
      const Interval subtree = snapshot_.state.subtree(event->commit);
      if (subtree.begin <= place && place < subtree.end) count += event->arrives ? 1 : -1;
    }
    if (count > 0 && has_path(first.path) && is_wanted(first.blob))
      holdings.push_back({first.blob, first.path, {{place, place + 1}}});
  }
  return holdings;
}

bool Area::holds(const BlobReading& reading) const {
  return std::ranges::any_of(holdings_of(reading), [&](const Holding& holding) {
    return std::ranges::any_of(holding.places,
                               [&](Interval places) { return selection_.has_any_in(places); });
  });
}

// A blob that is not in the index must be asked about, as git may have pruned it.
bool Area::may_hold(BlobId blob) const {
  return (selection_.is_everything() && pathspec_.matches_everything() && !is_read_from_git(blob)) ||
         holds({blob});
}

bool Area::may_have_held(BlobId blob) const {
  if (is_read_from_git(blob)) return holds({blob});
  return pathspec_.matches_everything() || !holdings_of({blob}).empty();
}

HoldingMap::HoldingMap(std::vector<Holding> holdings, const History& history) {
  std::unordered_map<PathId, std::vector<std::uint32_t>> by_path;
  for (std::uint32_t number = 0; number < holdings.size(); ++number)
    by_path[holdings[number].path].push_back(number);
  std::vector<std::pair<std::string_view, PathId>> paths;
  paths.reserve(by_path.size());
  for (const auto& entry : by_path) paths.emplace_back(history.name_of(entry.first), entry.first);
  std::ranges::sort(paths);

  std::vector<Entry> entries;
  holdings_.reserve(holdings.size());
  for (const auto& path : paths) {
    for (const std::uint32_t number : by_path[path.second]) {
      for (const Interval places : holdings[number].places)
        entries.push_back({places, static_cast<std::uint32_t>(holdings_.size())});
      holdings_.push_back(std::move(holdings[number]));
    }
  }
  fill_buckets(std::move(entries));
}

// A bucket ends when about as many entries have begun or ended in it as it started with. So the buckets
// together hold a few times the entries, and each holds not many more than any of its places has.
void HoldingMap::fill_buckets(std::vector<Entry> entries) {
  constexpr std::size_t fewest_turns = 16;
  std::vector<std::uint32_t> turns;
  turns.reserve(2 * entries.size());
  for (const Entry& entry : entries) turns.insert(turns.end(), {entry.places.begin, entry.places.end});
  std::ranges::sort(turns);
  std::ranges::sort(entries, {}, [](const Entry& entry) { return entry.places.begin; });

  auto next = entries.begin();
  for (auto turn = turns.begin(); turn != turns.end();) {
    Bucket bucket{*turn, {}};
    if (!buckets_.empty()) {
      std::ranges::copy_if(buckets_.back().entries, std::back_inserter(bucket.entries),
                           [&](const Entry& entry) { return entry.places.end > bucket.begin; });
    }
    const auto inherited = static_cast<std::ptrdiff_t>(bucket.entries.size());
    const auto later = std::upper_bound(turn, turns.end(), *turn);
    turn = later + std::min(turns.end() - later, std::max<std::ptrdiff_t>(fewest_turns, inherited / 2));
    if (turn != turns.end()) turn = std::lower_bound(later, turn, *turn);
    for (; next != entries.end() && (turn == turns.end() || next->places.begin < *turn); ++next) {
      bucket.entries.push_back(*next);
      if (covered_.empty() || covered_.back().end < next->places.begin) covered_.push_back(next->places);
      covered_.back().end = std::max(covered_.back().end, next->places.end);
    }
    std::ranges::sort(bucket.entries.begin() + inherited, bucket.entries.end(), {}, &Entry::holding);
    std::ranges::inplace_merge(bucket.entries, bucket.entries.begin() + inherited, {}, &Entry::holding);
    buckets_.push_back(std::move(bucket));
  }
}

std::vector<std::uint32_t> HoldingMap::ranks(const Selection& selection) const {
  std::vector<bool> found(selection.size());
  std::uint32_t first = selection.size();
  std::uint32_t end = 0;
  for (const Interval places : covered_) {
    for (std::uint32_t place = places.begin; place < places.end; ++place) {
      const std::uint32_t rank = selection.rank_at(place);
      if (rank >= selection.size()) continue;
      found[rank] = true;
      first = std::min(first, rank);
      end = std::max(end, rank + 1);
    }
  }
  std::vector<std::uint32_t> ranks;
  for (std::uint32_t rank = first; rank < end; ++rank) {
    if (found[rank]) ranks.push_back(rank);
  }
  return ranks;
}

void HoldingMap::holdings_at(std::uint32_t place, std::vector<std::uint32_t>& numbers) const {
  numbers.clear();
  const auto after = std::ranges::upper_bound(buckets_, place, {}, &Bucket::begin);
  if (after == buckets_.begin()) return;
  for (const Entry& entry : std::prev(after)->entries) {
    if (entry.places.begin <= place && place < entry.places.end) numbers.push_back(entry.holding);
  }
}

}  // namespace stoa::git
