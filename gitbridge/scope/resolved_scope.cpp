#include "gitbridge/scope/resolved_scope.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include <stoa/error.hpp>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {
namespace {

constexpr std::string_view no_walk_option = "--no-walk";

/// Runs a git that reads revisions. Throws Error (bad_revision) if it fails.
GitResult run_on_revisions(const Arguments& arguments, std::string_view input = {}) {
  GitResult result = run_git(arguments, input);
  if (result.status != 0) throw Error(ErrorCode::bad_revision, result.reason());
  return result;
}

/// Appends the HEAD of each worktree, which --all includes for git log but not for git rev-parse.
void append_heads(Arguments& arguments, const Repository& repository) {
  if (const auto head = repository.head()) arguments.push_back(head->hex());
  const std::string worktrees = git_output({"worktree", "list", "--porcelain"});
  for (const std::string_view line : split(worktrees)) {
    const bool born = line.starts_with("HEAD ") && line.find_first_not_of('0', 5) != std::string_view::npos;
    if (born && ObjectId::from_hex(line.substr(5))) arguments.emplace_back(line.substr(5));
  }
}

bool is_id(std::string_view word) {
  return ObjectId::from_hex(word.substr(word.starts_with('^') ? 1 : 0)).has_value();
}

/// Returns what git rev-parse makes of the revisions. Its output has one id a line, with ^ before those that
/// are excluded, and --no-walk in its place. No git is run if they are all ids already.
GitResult parse_revisions(const Scope& scope, const Repository& repository) {
  Arguments words = scope.revisions;
  if (scope.no_walk)
    words.emplace(words.begin() + static_cast<std::ptrdiff_t>(*scope.no_walk), no_walk_option);
  if (std::ranges::all_of(scope.revisions, is_id)) {
    std::string lines;
    for (const std::string& word : words) lines += word + '\n';
    return {.output = std::move(lines)};
  }
  Arguments arguments = {"rev-parse"};
  for (const std::string& word : words) {
    if (word.empty() || word.find('\n') != std::string::npos)
      throw Error(ErrorCode::bad_revision, "bad revision '" + word + "'");
    // git log starts A...B with A, and git rev-parse with B.
    const bool may_be_range = !word.starts_with('-') && word.find(':') == std::string::npos;
    const std::size_t dots = may_be_range ? word.find("...") : std::string::npos;
    if (dots != std::string::npos) arguments.push_back(dots == 0 ? "HEAD" : word.substr(0, dots));
    arguments.push_back(word);
    if (word == "--all") append_heads(arguments, repository);
  }
  arguments.emplace_back("--");
  return run_on_revisions(arguments);
}

/// Turns tags into their commits. Returns false if it had to drop something that leads to none.
bool peel_to_commits(std::vector<ObjectId>& names, const History& known) {
  if (std::ranges::all_of(names, [&](const ObjectId& name) { return known.find_commit(name).has_value(); }))
    return true;
  const std::vector<Peeled> objects = peel(std::exchange(names, {}));
  for (const Peeled& object : objects) {
    if (object.type == "missing") throw Error(ErrorCode::bad_revision, "bad object " + object.id.hex());
    if (object.type == "commit") names.push_back(object.id);
  }
  return names.size() == objects.size();
}

/// Sets the included and the excluded commits, and the ambiguous names. Returns whether --no-walk is in
/// force.
bool find_ends(const Scope& scope, const Repository& repository, const History& known,
               ResolvedScope& resolved) {
  bool no_walk = false;
  const GitResult parsed = parse_revisions(scope, repository);
  resolved.ambiguous_names = ambiguous_names_in(parsed.errors);
  for (const std::string_view line : split(parsed.output)) {
    const bool excludes = line.starts_with('^');
    // As in git, an excluded commit after --no-walk turns walking on again.
    no_walk = line == no_walk_option || (no_walk && !excludes);
    std::vector<ObjectId>& ends = excludes ? resolved.excluded : resolved.included;
    if (const auto name = ObjectId::from_hex(line.substr(excludes ? 1 : 0))) ends.push_back(*name);
  }
  const bool includes_only_commits = peel_to_commits(resolved.included, known);
  const bool excludes_only_commits = peel_to_commits(resolved.excluded, known);
  // Like git log, options such as --tags pass over trees and blobs.
  if (!includes_only_commits || !excludes_only_commits) refuse_trees_and_blobs(scope.revisions);
  if (!scope.revisions.empty() && resolved.included.empty() && resolved.excluded.empty())
    throw Error(ErrorCode::bad_revision,
                "no ref matches " + scope.revisions.back() + " and leads to a commit");
  return no_walk;
}

}  // namespace

std::vector<ObjectId> ResolvedScope::needed() const {
  if (listed) return *listed;
  std::vector<ObjectId> ends = included;
  ends.insert(ends.end(), excluded.begin(), excluded.end());
  return ends;
}

std::vector<ObjectId> ResolvedScope::list_with_git(const Arguments& options) const {
  if (!from_refs && included.empty()) return {};
  Arguments arguments = {
      "log",        "--format=%H",   "--no-show-signature", "--no-patch",
      "--no-notes", "--no-decorate", "--encoding=UTF-8",    from_refs ? "--all" : "--stdin"};
  if (first_parent) arguments.emplace_back("--first-parent");
  arguments.insert(arguments.end(), options.begin(), options.end());
  arguments.emplace_back("--");
  std::string lines;
  for (const ObjectId& name : included) lines += name.hex() + '\n';
  for (const ObjectId& name : excluded) lines += '^' + name.hex() + '\n';
  return parse_ids(run_on_revisions(arguments, lines).output);
}

Pathspec pathspec_for(const std::vector<std::string>& specs, const Scope& scope,
                      const Repository& repository) {
  if (!scope.superproject) return {specs, repository.prefix(), repository.work_tree()};
  return Pathspec(specs, scope.superproject->prefix, scope.superproject->work_tree)
      .below(scope.superproject->paths);
}

ResolvedScope resolve(const Scope& scope, const Repository& repository, const History& known,
                      const std::optional<std::vector<CommitId>>& tips) {
  ResolvedScope resolved{.paths = pathspec_for(scope.pathspecs, scope, repository),
                         .from_refs = scope.revisions.empty() && !scope.reflog,
                         .first_parent = scope.first_parent};
  const bool no_walk = find_ends(scope, repository, known, resolved);
  if (scope.reflog && scope.revisions.empty()) {
    // git reads every tag to list the tips, which takes longer than most searches.
    if (!tips) resolved.included = read_tips();
    for (const CommitId tip : tips.value_or(std::vector<CommitId>()))
      resolved.included.push_back(known.name_of(tip));
  }
  if (scope.reflog) std::ranges::copy(read_reflog_tips(), std::back_inserter(resolved.included));
  // Beside a range, git marks what lies below a commit that is too old for only a few steps, so only git can
  // say what is left. That walk ends with the range. And only git has the messages.
  if (!no_walk && scope.messages.empty() && (!scope.since || resolved.excluded.empty())) {
    resolved.authors = scope.authors;
    if (scope.since) resolved.since = time_of(*scope.since);
    if (scope.until) resolved.until = time_of(*scope.until);
    return resolved;
  }
  Arguments filters = {"--date-order"};
  for (const std::string& author : scope.authors) filters.push_back("--author=" + author);
  for (const std::string& message : scope.messages) filters.push_back("--grep=" + message);
  if (scope.since) filters.push_back("--since=" + *scope.since);
  if (scope.until) filters.push_back("--until=" + *scope.until);
  if (no_walk) filters.emplace_back(no_walk_option);
  resolved.listed = resolved.list_with_git(filters);
  return resolved;
}

std::int64_t time_of(const std::string& date) {
  // The answer is --max-age=SECONDS. git's times have no sign, so one before 1970 wraps around to a huge one.
  const std::string answer = git_output({"rev-parse", "--since=" + date});
  const std::string_view digits = std::string_view(answer).substr(answer.find('=') + 1);
  std::uint64_t time = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), time).ec != std::errc())
    throw Error(ErrorCode::git, "git could not read the date '" + date + "'");
  return static_cast<std::int64_t>(std::min<std::uint64_t>(time, INT64_MAX));
}

std::vector<std::string> ambiguous_names_in(std::string_view errors) {
  constexpr std::string_view before = "warning: refname '";
  constexpr std::string_view after = "' is ambiguous.";
  std::vector<std::string> names;
  for (const std::string_view line : split(errors)) {
    if (line.starts_with(before) && line.ends_with(after))
      names.emplace_back(line.substr(before.size(), line.size() - before.size() - after.size()));
  }
  sort_distinct(names);
  return names;
}

void refuse_trees_and_blobs(const std::vector<std::string>& revisions) {
  for (const std::string& word : revisions) {
    if (word.starts_with('-')) continue;
    const GitResult named = run_git({"rev-parse", word, "--"});
    std::vector<ObjectId> objects;
    for (const std::string_view line : split(named.output)) {
      if (is_id(line)) objects.push_back(parse_ids(line.substr(line.starts_with('^') ? 1 : 0)).front());
    }
    for (const Peeled& object : peel(objects)) {
      if (object.type != "tree" && object.type != "blob") continue;
      throw Error(ErrorCode::bad_revision, "'" + word + "' names a " + object.type +
                                               ", and only commits have a history; name a commit, and put "
                                               "paths after --, as in `--no-walk HEAD -- src`");
    }
  }
}

}  // namespace stoa::git
