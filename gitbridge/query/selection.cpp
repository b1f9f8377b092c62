#include "gitbridge/query/selection.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

namespace stoa::git {
namespace {

std::string revision_output(const Arguments& arguments, std::string_view input = {}) {
  GitResult result = run_git(arguments, input);
  if (result.status != 0) throw Error(ErrorCode::bad_revision, result.reason());
  return std::move(result.output);
}

/// Filters by author and date have rules of their own, and git's --no-walk needs no speeding up.
bool needs_git_to_walk(const Scope& scope) {
  return scope.no_walk || !scope.authors.empty() || scope.since || scope.until;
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

/// Turns tags into their commits. Like git log, it passes over blobs and trees, which tags can name.
void peel(const Index& index, std::vector<ObjectId>& names) {
  if (ids_of(index, names).size() == names.size()) return;
  std::string lines;
  for (const ObjectId& name : names) lines += name.hex() + '\n';
  names = parse_ids(revision_output({"rev-list", "--no-walk=unsorted", "--stdin"}, lines));
}

/// Takes an id, or one with ^ before it.
bool add_if_id(std::string_view word, Ends& ends) {
  const std::optional<ObjectId> name = ObjectId::from_hex(word.substr(word.starts_with('^') ? 1 : 0));
  if (name) (word.starts_with('^') ? ends.excluded : ends.included).push_back(*name);
  return name.has_value();
}

Ends resolve(const Index& index, const Scope& scope) {
  Ends ends;
  // The ids that options such as --tags stand for can be too many for a command line, and need no git.
  if (!std::ranges::all_of(scope.revisions, [&](const std::string& word) { return add_if_id(word, ends); })) {
    ends = {};
    Arguments arguments = {"rev-parse"};
    for (const std::string& word : scope.revisions) {
      // git log starts A...B with A, and git rev-parse with B.
      const std::size_t dots = word.find(':') == std::string::npos ? word.find("...") : std::string::npos;
      if (dots != std::string::npos) arguments.push_back(dots == 0 ? "HEAD" : word.substr(0, dots));
      arguments.push_back(word);
    }
    arguments.emplace_back("--");
    const std::string lines = revision_output(arguments);
    for (const std::string_view line : split(lines)) add_if_id(line, ends);
  }
  const bool names_any = !ends.included.empty();
  peel(index, ends.included);
  peel(index, ends.excluded);
  if (names_any && ends.included.empty())
    throw Error(ErrorCode::bad_revision, "'" + scope.revisions.front() + "' names no commit");
  if (scope.reflog) {
    const Arguments arguments = {"rev-list", "--no-walk=unsorted",
                                 scope.revisions.empty() ? "--all" : "--stdin", "--reflog"};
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
  arguments.insert(arguments.end(), {"--stdin", "--"});
  std::string lines;
  for (const std::string& revision : scope.revisions) lines += revision + '\n';
  return parse_ids(revision_output(arguments, lines));
}

Selection::Selection(Index& index, const Scope& scope) {
  for (const std::string& revision : scope.revisions) {
    if (revision.empty() || revision.starts_with('-') || revision.find('\n') != std::string::npos) {
      throw Error(ErrorCode::bad_revision, "bad revision '" + revision + "'");
    }
  }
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
