#include "gitbridge/query/selection.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

namespace stoa::git {
namespace {

std::string revision_output(const Arguments& arguments) {
  GitResult result = run_git(arguments);
  if (result.status != 0) throw Error(ErrorCode::bad_revision, result.reason());
  return std::move(result.output);
}

/// Filters by author and date have rules of their own, and git's --no-walk needs no speeding up.
bool needs_git_to_walk(const Scope& scope) {
  return scope.no_walk || !scope.authors.empty() || scope.since || scope.until ||
         std::ranges::any_of(scope.revisions,
                             [](const std::string& revision) { return revision.starts_with('-'); });
}

/// Those that the index holds, which is all unless updates are forbidden.
std::vector<CommitId> ids_of(const Index& index, const std::vector<ObjectId>& names) {
  std::vector<CommitId> ids;
  for (const ObjectId& name : names) {
    if (const std::optional<CommitId> id = index.snapshot().history.find_commit(name)) ids.push_back(*id);
  }
  return ids;
}

struct Ends {
  std::vector<ObjectId> included;
  std::vector<ObjectId> excluded;
};

/// Turns tags into their commits, and refuses other objects.
void peel(const Index& index, std::vector<ObjectId>& names) {
  Arguments arguments = {"rev-parse"};
  for (const ObjectId& name : names) arguments.push_back(name.hex() + "^{commit}");
  arguments.emplace_back("--");
  if (ids_of(index, names).size() == names.size()) return;
  const std::string lines = revision_output(arguments);
  names = parse_ids(std::string_view(lines).substr(0, lines.rfind("--")));
}

Ends resolve(const Index& index, const Scope& scope) {
  Ends ends;
  if (!scope.revisions.empty()) {
    Arguments arguments = {"rev-parse"};
    arguments.insert(arguments.end(), scope.revisions.begin(), scope.revisions.end());
    arguments.emplace_back("--");
    const std::string lines = revision_output(arguments);
    for (const std::string_view line : split(lines)) {
      const std::optional<ObjectId> name = ObjectId::from_hex(line.substr(line.starts_with('^') ? 1 : 0));
      if (name) (line.starts_with('^') ? ends.excluded : ends.included).push_back(*name);
    }
    peel(index, ends.included);
    peel(index, ends.excluded);
  }
  if (scope.reflog) {
    Arguments arguments = {"rev-list", "--no-walk=unsorted", "--reflog"};
    if (scope.revisions.empty()) arguments.insert(arguments.end() - 1, "--all");
    for (const ObjectId& name : parse_ids(git_output(arguments))) ends.included.push_back(name);
  }
  return ends;
}

}  // namespace

std::vector<ObjectId> list_with_git(const Scope& scope, const Arguments& order) {
  Arguments arguments = {"log",        "--format=%H",   "--no-show-signature", "--no-patch",
                         "--no-notes", "--no-decorate", "--encoding=UTF-8"};
  arguments.insert(arguments.end(), order.begin(), order.end());
  if (scope.first_parent) arguments.emplace_back("--first-parent");
  for (const std::string& author : scope.authors) arguments.push_back("--author=" + author);
  if (scope.since) arguments.push_back("--since=" + *scope.since);
  if (scope.until) arguments.push_back("--until=" + *scope.until);
  if (scope.no_walk) arguments.emplace_back("--no-walk");
  if (scope.revisions.empty()) arguments.emplace_back("--all");
  if (scope.reflog) arguments.emplace_back("--reflog");
  arguments.emplace_back("--end-of-options");
  arguments.insert(arguments.end(), scope.revisions.begin(), scope.revisions.end());
  arguments.emplace_back("--");
  return parse_ids(revision_output(arguments));
}

Selection::Selection(Index& index, const Scope& scope) {
  if (needs_git_to_walk(scope)) {
    const std::vector<ObjectId> names = list_with_git(scope, {"--date-order"});
    index.include(names);
    state_ = &index.snapshot().state;
    list(ids_of(index, names));
  } else {
    walk(index, scope);
  }
}

void Selection::walk(Index& index, const Scope& scope) {
  const Ends ends = resolve(index, scope);
  std::vector<ObjectId> needed = ends.included;
  needed.insert(needed.end(), ends.excluded.begin(), ends.excluded.end());
  index.include(needed);
  state_ = &index.snapshot().state;
  const bool from_refs = scope.revisions.empty() && !scope.reflog;
  tips_ = from_refs ? state_->tips() : ids_of(index, ends.included);
  if (from_refs && !scope.first_parent) return;

  const CommitGraph graph = state_->graph();
  std::vector<bool> chosen = graph.reachable(*tips_, scope.first_parent);
  const std::vector<bool> excluded = graph.reachable(ids_of(index, ends.excluded));
  for (std::size_t commit = 0; commit < chosen.size(); ++commit)
    chosen[commit] = chosen[commit] && !excluded[commit];
  list(graph.date_order(*tips_, chosen));
}

void Selection::list(std::vector<CommitId> commits) {
  listed_ = true;
  commits_ = std::move(commits);
  ranks_.assign(state_->commits(), unselected);
  for (std::uint32_t rank = 0; rank < commits_.size(); ++rank)
    ranks_[state_->subtree(commits_[rank]).begin] = rank;
  selected_before_ = {0};
  for (const std::uint32_t rank : ranks_)
    selected_before_.push_back(selected_before_.back() + (rank != unselected ? 1 : 0));
}

bool Selection::has_any_in(Interval places) const {
  if (listed_) return selected_before_[places.end] > selected_before_[places.begin];
  for (std::uint32_t place = places.begin; place < places.end; ++place) {
    if (rank_at(place) != unselected) return true;
  }
  return false;
}

}  // namespace stoa::git
