#include "gitbridge/repo/lost.hpp"

#include <algorithm>
#include <future>
#include <map>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "gitbridge/repo/object_store.hpp"

namespace stoa::git {
namespace {

/// Returns the ids of all commits among the objects, sorted.
std::vector<ObjectId> all_commit_objects() {
  constexpr std::string_view kind = "commit ";
  std::vector<ObjectId> commits;
  std::string unread;
  const GitResult result =
      stream_git({"--no-replace-objects", "cat-file", "--batch-all-objects", "--unordered", "--buffer",
                  "--batch-check=%(objecttype) %(objectname)"},
                 {}, [&](std::string_view more) {
                   unread += more;
                   const std::size_t end = unread.rfind('\n') + 1;
                   for (const std::string_view line : split(std::string_view(unread).substr(0, end))) {
                     if (line.starts_with(kind)) commits.push_back(parse_ids(line.substr(kind.size())).at(0));
                   }
                   unread.erase(0, end);
                   return true;
                 });
  if (result.status != 0) throw Error(ErrorCode::git, "cannot list the objects: " + result.reason());
  sort_distinct(commits);
  return commits;
}

struct LostCommit {
  std::vector<ObjectId> children;
  bool is_broken = false;
};

/// Marks these commits and all that descend from them as broken.
void mark_broken(std::vector<ObjectId> due, std::map<ObjectId, LostCommit>& lost) {
  while (!due.empty()) {
    LostCommit& commit = lost.at(due.back());
    due.pop_back();
    if (commit.is_broken) continue;
    commit.is_broken = true;
    due.insert(due.end(), commit.children.begin(), commit.children.end());
  }
}

}  // namespace

LostCommits find_lost_commits(const Repository& repository) {
  std::future<std::vector<ObjectId>> listing = std::async(std::launch::async, all_commit_objects);
  const Rewrites rewrites = survey_refs(repository).rewrites;
  std::vector<ObjectId> reached = parse_ids(git_output({"rev-list", "--all"}));
  std::ranges::sort(reached);
  std::map<ObjectId, LostCommit> lost;
  for (const ObjectId& name : listing.get()) {
    if (!std::ranges::binary_search(reached, name)) lost.try_emplace(name);
  }
  ObjectStore objects(repository, rewrites);
  std::vector<ObjectId> unreadable;
  for (const auto& [name, commit] : lost) {
    try {
      for (const ObjectId& parent : objects.read_commit(name).parents) {
        if (const auto found = lost.find(parent); found != lost.end()) {
          found->second.children.push_back(name);
        } else if (!std::ranges::binary_search(reached, parent)) {
          // The parent is neither lost nor reached, so git has pruned it.
          unreadable.push_back(name);
        }
      }
    } catch (const Error& error) {
      if (error.code() != ErrorCode::git) throw;
      unreadable.push_back(name);
    }
  }
  mark_broken(std::move(unreadable), lost);
  LostCommits found;
  const auto is_broken = [&](const ObjectId& name) { return lost.at(name).is_broken; };
  for (const auto& [name, commit] : lost) {
    found.broken += commit.is_broken ? 1 : 0;
    if (!commit.is_broken && std::ranges::all_of(commit.children, is_broken)) found.tips.push_back(name);
  }
  return found;
}

}  // namespace stoa::git
