#include "gitbridge/update/renames.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

/// A larger file is not read just for a guess.
constexpr std::uint64_t largest_compared_file = std::uint64_t{4} << 20;
/// Shorter lines, such as a closing brace, occur in unrelated files too.
constexpr std::size_t shortest_compared_line = 12;
/// This many lines stand for a file. They are those with the smallest hashes, so similar files pick much the
/// same ones.
constexpr std::size_t sketch_size = 32;

/// Returns the hashes of the lines that stand for a blob. One that is missing or too large has none.
std::vector<std::uint64_t> sketch_of(const ObjectId& blob, ObjectStore& objects) {
  std::vector<std::uint64_t> hashes;
  if (objects.size_of(blob).value_or(UINT64_MAX) > largest_compared_file) return hashes;
  const std::optional<Object> object = objects.read(blob, ObjectType::blob);
  for (const std::string_view line : split(object ? object->bytes : std::string_view())) {
    if (line.size() >= shortest_compared_line) hashes.push_back(hash_of(line));
  }
  sort_distinct(hashes);
  hashes.resize(std::min(hashes.size(), sketch_size));
  return hashes;
}

std::string reversed(std::string_view path) { return {path.rbegin(), path.rend()}; }

/// Gives each added file the deleted one whose path ends most like its own, if they have the same file name.
void match_names(const Backlog& backlog, std::span<const Change> added, std::span<const Change> deleted,
                 std::vector<BlobId>& sources) {
  // Among reversed paths in order, the one with the longest common end is a neighbour. The added slash gives
  // a file in the top folder one before its name, like any other.
  std::map<std::string, BlobId> by_ending;
  for (const Change& change : deleted)
    by_ending[reversed(backlog.name_of(change.path)) + '/'] = change.before;
  for (std::size_t next = 0; next < added.size(); ++next) {
    const std::string ending = reversed(backlog.name_of(added[next].path)) + '/';
    // To beat this, a path must share the whole file name and the slash before it.
    std::size_t longest = ending.find('/');
    const auto consider = [&](const auto& entry) {
      const std::size_t common = common_prefix(ending, entry.first);
      if (common > longest) sources[next] = entry.second;
      longest = std::max(longest, common);
    };
    const auto after = by_ending.lower_bound(ending);
    if (after != by_ending.end()) consider(*after);
    if (after != by_ending.begin()) consider(*std::prev(after));
  }
}

/// Gives each added file that has no source yet the deleted one that shares most of its sketch. Deleted files
/// that were matched by name are left out.
void match_contents(const Backlog& backlog, ObjectStore& objects, std::span<const Change> added,
                    std::span<const Change> deleted, std::vector<BlobId>& sources) {
  std::vector<BlobId> taken = sources;
  std::ranges::sort(taken);
  std::unordered_map<std::uint64_t, BlobId> holder_of_line;
  for (const Change& change : deleted) {
    if (std::ranges::binary_search(taken, change.before)) continue;
    for (const std::uint64_t line : sketch_of(backlog.name_of(change.before), objects))
      holder_of_line[line] = change.before;
  }
  for (std::size_t next = 0; next < added.size() && !holder_of_line.empty(); ++next) {
    if (sources[next] != no_blob) continue;
    std::map<BlobId, int> votes;
    for (const std::uint64_t line : sketch_of(backlog.name_of(added[next].after), objects)) {
      if (const auto holder = holder_of_line.find(line); holder != holder_of_line.end())
        ++votes[holder->second];
    }
    if (!votes.empty())
      sources[next] =
          std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
  }
}

}  // namespace

std::vector<BlobId> guess_renames(const Backlog& backlog, ObjectStore& objects, std::span<const Change> added,
                                  std::span<const Change> deleted) {
  // With one candidate, trying it costs less than reading both to find out.
  if (added.size() == 1 && deleted.size() == 1) return {deleted.front().before};
  std::vector<BlobId> sources(added.size(), no_blob);
  if (deleted.empty()) return sources;
  match_names(backlog, added, deleted, sources);
  if (std::ranges::find(sources, no_blob) != sources.end())
    match_contents(backlog, objects, added, deleted, sources);
  return sources;
}

}  // namespace stoa::git
