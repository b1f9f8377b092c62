#include "gitbridge/changes/path_lines.hpp"

#include <algorithm>
#include <unordered_map>

namespace stoa::git {
namespace {

/// Collects how the number of matches on each line changes.
class LineChanges {
 public:
  explicit LineChanges(Tally tally) : tally_(tally) {}

  void add(std::uint32_t change, std::span<const Finding> before, std::span<const Finding> after) {
    const auto is_same = [](const Finding& one, const Finding& other) {
      return one.details == other.details;
    };
    // An edit leaves the findings after it as they are, so those are cut off first.
    while (!before.empty() && !after.empty() && is_same(before.back(), after.back())) {
      before = before.first(before.size() - 1);
      after = after.first(after.size() - 1);
    }
    // Findings that both lists have are passed over where that is easy, and otherwise cancel.
    for (auto old = before.begin(), now = after.begin(); old != before.end() || now != after.end();) {
      const auto [old_end, now_end] = next_in_common({old, before.end()}, {now, after.end()});
      for (const auto end = old + old_end; old != end; ++old) count(*old, before, -1);
      for (const auto end = now + now_end; now != end; ++now) count(*now, after, 1);
      std::tie(old, now) = std::mismatch(old, before.end(), now, after.end(), is_same);
    }
    for (const std::uint32_t line : touched_) {
      if (gains_[line] != 0) found.steps.push_back({line, change, std::exchange(gains_[line], 0)});
    }
    touched_.clear();
  }

  LineGains found;

 private:
  /// Returns how many findings to count in each list: up to one that both have, if that is near. Otherwise it
  /// is one from the longer list. Counting too many is harmless, as equal texts cancel.
  static std::pair<std::ptrdiff_t, std::ptrdiff_t> next_in_common(std::span<const Finding> one,
                                                                  std::span<const Finding> other) {
    // The search costs the square of this, and few edits touch more matches.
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

  void count(const Finding& finding, std::span<const Finding> all, std::int64_t sign) {
    const MatchDetails& details = *finding.details;
    const Finding* previous = &finding != all.data() ? std::prev(&finding) : nullptr;
    if (tally_ != Tally::matches && previous != nullptr && previous->line == finding.line &&
        key_of(*previous->details, tally_) == key_of(details, tally_))
      return;
    const auto [known, is_new] =
        numbers_.try_emplace(key_of(details, tally_), static_cast<std::uint32_t>(gains_.size()));
    if (is_new) {
      found.lines.push_back(&details);
      gains_.push_back(0);
    }
    gains_[known->second] += tally_ == Tally::matches ? sign * details.count : sign;
    touched_.push_back(known->second);
  }

  Tally tally_;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<std::int64_t> gains_;  // All 0 between changes.
  std::vector<std::uint32_t> touched_;
};

std::span<const Finding> all_of(const Findings* findings) {
  return findings != nullptr ? *findings : std::span<const Finding>();
}

}  // namespace

LineGains gains_at(const MatchedPath& path, Tally tally) { return gains_in(path.changes(), tally); }

LineGains gains_in(std::span<const FileChange> changes, Tally tally) {
  LineChanges counter(tally);
  std::uint32_t number = 0;
  for (const FileChange& change : changes) {
    counter.add(number, all_of(change.findings_before()), all_of(change.findings_after()));
    ++number;
  }
  return std::move(counter.found);
}

Intervals holders_at(const MatchedPath& path, const Graph& graph) {
  Coverage coverage;
  for (const FileChange& change : path.changes()) {
    if (change.before == nullptr || change.after == nullptr)
      coverage.add(graph.subtree(change.commit), change.after != nullptr ? 1 : -1);
  }
  return coverage.take();
}

std::uint32_t oldest_rank_at(const MatchedPath& path, const ScopedSnapshot& scoped) {
  const Selection& selection = scoped.selection();
  if (!selection.has_all_ancestors())
    return selection.oldest(holders_at(path, scoped.graph())).value_or(unranked);
  // A commit has its matches from one along its first parents, which is older and selected too.
  std::optional<std::uint32_t> oldest;
  for (const FileChange& change : path.changes()) {
    const std::uint32_t rank = change.before == nullptr ? selection.rank_of(change.commit) : unranked;
    if (rank != unranked) oldest = std::max(oldest, std::optional(rank));
  }
  return oldest.value_or(unranked);
}

std::vector<PathLine> lines_at(const MatchedPath& path, const ScopedSnapshot& scoped, Tally tally) {
  const std::vector<FileChange>& changes = path.changes();
  LineGains found = gains_at(path, tally);
  // The steps of a change lie together until they are sorted, so each commit's subtree is looked up once.
  std::vector<Subtree> subtrees(changes.size());
  for (std::size_t next = 0; next < found.steps.size(); ++next) {
    const std::uint32_t change = found.steps[next].change;
    if (next == 0 || found.steps[next - 1].change != change)
      subtrees[change] = scoped.graph().subtree(changes[change].commit);
  }
  std::ranges::sort(found.steps, {}, &LineGains::Step::line);

  std::vector<PathLine> lines;
  Coverage coverage;
  for (auto step = found.steps.begin(); step != found.steps.end();) {
    PathLine& line = lines.emplace_back(PathLine{key_of(*found.lines[step->line], tally)});
    for (const std::uint32_t number = step->line; step != found.steps.end() && step->line == number; ++step) {
      coverage.add(subtrees[step->change], step->gain);
      line.presence.changes.push_back(changes[step->change].commit);
    }
    line.presence.held = coverage.take([&](Interval preorders, std::uint64_t count) {
      line.most = std::max(line.most, count);
      if (tally != Tally::matches) return;
      const std::uint32_t commits = scoped.selection().count(preorders);
      line.commits += commits;
      line.matches += commits * count;
    });
    if (tally == Tally::matches) line.newest_rank = scoped.selection().newest(line.presence.held);
  }
  return lines;
}

// Each version counts as its number, so the sum at a commit is the number of the one that it has.
VersionsAtPath::VersionsAtPath(const MatchedPath& path, const Graph& graph)
    : entries_(path.census().entries()) {
  const auto number_of = [&](const BlobCensus::Entry* entry) {
    return entry != nullptr ? entry - entries_.data() + 1 : 0;
  };
  Coverage coverage;
  for (const FileChange& change : path.all_changes())
    coverage.add(graph.subtree(change.commit), number_of(change.after) - number_of(change.before));
  numbers_ = Sums(std::move(coverage));
}

const BlobCensus::Entry* VersionsAtPath::find(std::uint32_t preorder) const {
  const std::uint64_t index = numbers_.at(preorder) - 1;
  return index < entries_.size() ? &entries_[index] : nullptr;
}

const BlobCensus::Entry& VersionsAtPath::in(std::uint32_t preorder) const {
  const BlobCensus::Entry* entry = find(preorder);
  if (entry == nullptr) throw_damaged("a file's changes do not add up");
  return *entry;
}

}  // namespace stoa::git
