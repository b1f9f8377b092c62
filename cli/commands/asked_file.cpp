#include "cli/commands/asked_file.hpp"

#include <cstdlib>
#include <filesystem>

#include "cli/commands/leave_to_exit.hpp"
#include "cli/options/input.hpp"
#include "cli/output/figures.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"
#include "gitbridge/repo/work_tree.hpp"

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

bool lies_within_root(const fs::path& path) { return !path.empty() && *path.begin() != ".."; }

/// Returns the path from the repository's root for one that a user typed. Throws Error (usage) if it lies
/// outside.
std::string path_from_root(const std::string& given, const git::Repository& repository, bool follows_links) {
  fs::path path = given.starts_with(":/") ? given.substr(2) : repository.prefix() + given;
  if (given.starts_with('/') || (follows_links && !repository.work_tree().empty())) {
    // git knows a file below a linked folder only by its real path.
    std::error_code absent;
    const fs::path whole = given.starts_with('/') ? fs::path(given) : repository.work_tree() / path;
    path = (fs::weakly_canonical(whole.parent_path(), absent) / whole.filename())
               .lexically_relative(repository.work_tree());
  }
  path = path.lexically_normal();
  if (!lies_within_root(path)) throw Error(ErrorCode::usage, '\'' + given + "' lies outside the repository");
  return path;
}

/// Returns the innermost folder on a path that is the root of another repository, or else an empty one.
fs::path submodule_on(const fs::path& path, const git::Repository& repository) {
  std::error_code absent;
  fs::path folder = repository.work_tree().empty() ? "" : path.parent_path();
  while (!folder.empty() && !exists(repository.work_tree() / folder / ".git", absent))
    folder = folder.parent_path();
  return folder;
}

/// Returns the files that the work tree's was made from, in these commits.
std::vector<git::LinePlace> bases_of(AskedFile& asked, const std::vector<git::ObjectId>& commits,
                                     bool may_be_renamed) {
  std::vector<git::LinePlace> bases;
  for (const git::ObjectId& name : commits) {
    const std::optional<git::CommitId> commit = asked.index.snapshot().history.find_commit(name);
    std::optional<git::LinePlace> base = commit ? asked.tracker.file_in(*commit, asked.path) : std::nullopt;
    const std::optional<std::string> former =
        commit && !base && may_be_renamed ? git::path_before_staged_rename(name, asked.path) : std::nullopt;
    if (former) base = asked.tracker.file_in(*commit, *former);
    if (base) bases.push_back(*base);
  }
  return bases;
}

}  // namespace

git::WorkingFile& AskedFile::require() {
  if (file) return *file;
  if (is_behind && !where.empty())
    throw Error(ErrorCode::bad_revision, "the index does not hold that commit");
  if (!where.empty()) throw Error(ErrorCode::usage, where + " has no file '" + path + "'");
  throw Error(ErrorCode::usage,
              "the work tree has no file '" + path + "' that can be read; name a revision that has it");
}

void AskedFile::require_lines(std::uint32_t count) {
  const git::FileLines& lines = require().lines();
  if (!lines.has(count - 1))
    throw Error(ErrorCode::usage, title() + " has " + counted(lines.size(), "line") +
                                      ", so there is no line " + std::to_string(count));
}

git::ObjectId commit_named(const std::string& revision, const git::RepositoryIndex& index) {
  const git::History& known = index.snapshot().history;
  const std::optional<git::ObjectId> plain =
      revision == "HEAD" ? index.repository().head() : git::ObjectId::from_hex(revision);
  if (plain && known.find_commit(*plain)) return *plain;
  const git::GitResult named = git::run_git({"rev-parse", "--verify", "--end-of-options", revision});
  for (const std::string& name : git::ambiguous_names_in(named.errors)) tell_of_ambiguous_name(name);
  if (named.status == 0 && !named.output.starts_with('^')) {
    const std::vector<git::ObjectId> names = git::parse_ids(named.output);
    if (known.find_commit(names.at(0))) return names.front();
    const git::Peeled object = git::peel(names).at(0);
    if (object.type == "commit") return object.id;
  }
  throw Error(ErrorCode::bad_revision, '\'' + revision + "' does not name one commit");
}

git::Scope scope_with(const std::vector<git::ObjectId>& names, const git::Snapshot& snapshot) {
  git::Scope scope;
  for (const git::ObjectId& name : names) {
    const std::optional<git::CommitId> commit = snapshot.history.find_commit(name);
    if (commit &&
        snapshot.state.date_order().rank_at(snapshot.state.graph().preorder(*commit)) != git::unranked)
      continue;
    if (scope.revisions.empty()) scope.revisions.emplace_back("--all");
    scope.revisions.push_back(name.hex());
  }
  return scope;
}

Outcome ask_about_file(const FileOptions& options, Output& output,
                       const std::function<Outcome(AskedFile&)>& answer) {
  git::Repository repository = git::Repository::discover();
  std::string path = path_from_root(options.path, repository, /*follows_links=*/!options.revision);
  std::optional<std::string> bytes =
      options.contents ? std::optional(read_input(*options.contents)) : std::nullopt;
  const fs::path submodule = options.revision ? "" : submodule_on(path, repository);
  if (!submodule.empty()) {
    fs::current_path(repository.work_tree() / submodule);
    for (const char* name : git::local_variables) ::unsetenv(name);
    repository = git::Repository::discover();
    path = fs::path(path).lexically_relative(submodule);
  }
  const fs::path file = repository.work_tree() / path;
  std::error_code absent;
  const bool reads_work_tree =
      !options.revision && !repository.work_tree().empty() && !fs::is_symlink(file, absent);
  if (!bytes && reads_work_tree && fs::is_regular_file(file, absent)) bytes = git::read_regular_file(file);

  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::RepositoryIndex& index = opened.index();
    opened.end_progress();
    const std::optional<git::ObjectId> name =
        options.revision ? commit_named(*options.revision, index) : repository.head();
    std::vector<git::ObjectId> commits =
        reads_work_tree ? git::incoming_commits(repository) : std::vector<git::ObjectId>();
    if (name) commits.insert(commits.begin(), *name);
    git::Scope scope = scope_with(commits, index.snapshot());
    scope.first_parent = options.first_parent;
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope);
    opened.begin_answer();
    if (!submodule.empty() && options.appearance.terminal)
      tell("this is the history of the submodule '" + submodule.string() + '\'');
    const auto tracker = std::make_shared<git::Tracker>(scoped);
    AskedFile asked{index, *tracker, path, submodule,
                    reads_work_tree ? "" : options.revision.value_or("HEAD")};
    asked.commit =
        name ? index.snapshot().history.find_commit(*name).value_or(git::no_commit) : git::no_commit;
    asked.is_behind = name && asked.commit == git::no_commit;
    const std::vector<git::LinePlace> bases =
        bases_of(asked, commits, /*may_be_renamed=*/reads_work_tree && bytes);
    if (bytes) asked.file.emplace(*tracker, path, *bytes, bases);
    if (!bytes && !reads_work_tree && !bases.empty()) asked.file.emplace(*tracker, bases.front());
    const Outcome outcome = answer(asked);
    leave_to_exit(tracker);
    return outcome;
  });
}

}  // namespace stoa::cli
