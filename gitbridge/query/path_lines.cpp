#include "gitbridge/query/path_lines.hpp"

#include <algorithm>
#include <unordered_map>

namespace stoa::git {
namespace {

/// Collects how the number of matches on each line changes.
class LineChanges {
 public:
  struct Step {
    std::uint32_t line;
    std::uint32_t change;
    std::int64_t gain;
  };

  void add(std::uint32_t change, std::span<const Finding> before, std::span<const Finding> after) {
    const auto is_same = [](const Finding& one, const Finding& other) {
      return one.details == other.details;
    };
    while (!before.empty() && !after.empty() && is_same(before.back(), after.back())) {
      before = before.first(before.size() - 1);
      after = after.first(after.size() - 1);
    }
    // Findings that both lists have are passed over where that is easy, and otherwise cancel.
    for (auto old = before.begin(), now = after.begin(); old != before.end() || now != after.end();) {
      const auto [old_end, now_end] = next_in_common({old, before.end()}, {now, after.end()});
      for (const auto end = old + old_end; old != end; ++old) count(*old->details, -1);
      for (const auto end = now + now_end; now != end; ++now) count(*now->details, 1);
      std::tie(old, now) = std::mismatch(old, before.end(), now, after.end(), is_same);
    }
    for (const std::uint32_t line : touched_) {
      if (gains_[line] != 0) steps.push_back({line, change, std::exchange(gains_[line], 0)});
    }
    touched_.clear();
  }

  std::vector<std::uint64_t> hashes;  ///< By line.
  std::vector<Step> steps;

 private:
  /// How many findings to count in each list: up to one that both have, if that is near.
  static std::pair<std::ptrdiff_t, std::ptrdiff_t> next_in_common(std::span<const Finding> one,
                                                                  std::span<const Finding> other) {
    constexpr std::ptrdiff_t near = 8;
    if (one.empty() || other.empty()) return {std::ssize(one), std::ssize(other)};
    for (std::ptrdiff_t distance = 0; distance < near; ++distance) {
      for (std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, distance + 1 - std::ssize(other));
           first <= distance && first < std::ssize(one); ++first) {
        if (one[first].details == other[distance - first].details) return {first, distance - first};
      }
    }
    return one.size() > other.size() ? std::pair(1, 0) : std::pair(0, 1);
  }

  void count(const MatchDetails& details, std::int64_t sign) {
    const auto [known, is_new] =
        numbers_.try_emplace(details.line_hash, static_cast<std::uint32_t>(hashes.size()));
    if (is_new) {
      hashes.push_back(details.line_hash);
      gains_.push_back(0);
    }
    gains_[known->second] += sign * details.count;
    touched_.push_back(known->second);
  }

  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<std::int64_t> gains_;  // All 0 between changes.
  std::vector<std::uint32_t> touched_;
};

std::span<const Finding> all_of(const Findings* findings) {
  return findings != nullptr ? *findings : std::span<const Finding>();
}

}  // namespace

std::uint32_t newest_rank_at(const MatchedPath& path, const ScopedSnapshot& scoped) {
  Coverage coverage;
  for (const FileChange& change : path.changes()) {
    if (change.before == nullptr || change.after == nullptr)
      coverage.add(scoped.graph().subtree(change.commit), change.after != nullptr ? 1 : -1);
  }
  return scoped.selection().newest(coverage.take());
}

std::vector<PathLine> lines_at(const MatchedPath& path, const ScopedSnapshot& scoped) {
  const std::vector<FileChange>& changes = path.changes();
  LineChanges found;
  std::vector<Subtree> subtrees(changes.size());
  for (std::uint32_t number = 0; number < changes.size(); ++number) {
    const std::size_t steps = found.steps.size();
    found.add(number, all_of(changes[number].findings_before()), all_of(changes[number].findings_after()));
    if (found.steps.size() > steps) subtrees[number] = scoped.graph().subtree(changes[number].commit);
  }
  std::ranges::sort(found.steps, {}, &LineChanges::Step::line);

  std::vector<PathLine> lines;
  Coverage coverage;
  for (auto step = found.steps.begin(); step != found.steps.end();) {
    PathLine line{found.hashes[step->line]};
    for (const std::uint32_t number = step->line; step != found.steps.end() && step->line == number; ++step) {
      coverage.add(subtrees[step->change], step->gain);
      line.presence.changes.push_back(changes[step->change].commit);
    }
    line.presence.held = coverage.take([&](Interval preorders, std::uint64_t matches) {
      const std::uint32_t commits = scoped.selection().count(preorders);
      line.commits += commits;
      line.matches += commits * matches;
    });
    line.newest_rank = scoped.selection().newest(line.presence.held);
    if (line.commits > 0) lines.push_back(std::move(line));
  }
  return lines;
}

// Each version counts as its number, so the sum at a commit is the number of the one that it has.
VersionsAtPath::VersionsAtPath(const MatchedPath& path, const BlobCensus& census, const Graph& graph) {
  const std::vector<BlobCensus::Entry>& entries = census.entries();
  const auto number_of = [&](const BlobCensus::Entry* entry) {
    return entry != nullptr ? entry - entries.data() + 1 : 0;
  };
  Coverage coverage;
  for (const FileChange& change : path.all_changes())
    coverage.add(graph.subtree(change.commit), number_of(change.after) - number_of(change.before));
  coverage.take([&](Interval preorders, std::uint64_t number) {
    if (number <= entries.size()) stretches_.emplace_back(preorders, &entries[number - 1]);
  });
}

const BlobCensus::Entry& VersionsAtPath::in(std::uint32_t preorder) const {
  const auto found = std::ranges::upper_bound(stretches_, preorder, {},
                                              [](const auto& stretch) { return stretch.first.end; });
  if (found == stretches_.end() || !found->first.contains(preorder))
    throw_damaged("a file's changes do not add up");
  return *found->second;
}

}  // namespace stoa::git
