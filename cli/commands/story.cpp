#include <filesystem>

#include "cli/commands/commands.hpp"
#include "cli/commands/open_index.hpp"
#include "cli/output/records.hpp"
#include "cli/views/story_view.hpp"
#include "gitbridge/overview/ref_names.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"
#include "gitbridge/story/line_story.hpp"

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

/// Returns the path from the repository's root for one that a user typed. Throws Error (usage) if it lies
/// outside.
std::string path_from_root(const std::string& given, const git::Repository& repository) {
  fs::path path = given.starts_with(":/") ? given.substr(2) : repository.prefix() + given;
  if (given.starts_with('/')) {
    std::error_code absent;
    const fs::path whole = given;
    path = (fs::weakly_canonical(whole.parent_path(), absent) / whole.filename())
               .lexically_relative(repository.work_tree());
  }
  path = path.lexically_normal();
  if (path.empty() || *path.begin() == "..")
    throw Error(ErrorCode::usage, '\'' + given + "' lies outside the repository");
  return path;
}

/// Returns the commit that a revision names. Throws Error (bad_revision) unless it names exactly one.
git::ObjectId commit_named(const std::string& revision, OpenIndex& opened) {
  const git::History& known = opened.index().snapshot().history;
  if (const auto name = git::ObjectId::from_hex(revision); name && known.find_commit(*name)) return *name;
  const git::GitResult named = git::run_git({"rev-parse", "--verify", "--end-of-options", revision});
  opened.warn_of_ambiguous_names(git::ambiguous_names_in(named.errors));
  if (named.status == 0 && !named.output.starts_with('^')) {
    const git::Peeled object = git::peel(git::parse_ids(named.output)).at(0);
    if (object.type == "commit") return object.id;
  }
  throw Error(ErrorCode::bad_revision, '\'' + revision + "' does not name one commit");
}

/// Returns the scope of all refs, with the commit added if they do not reach it.
git::Scope scope_with(const std::optional<git::ObjectId>& name, const git::Snapshot& snapshot) {
  if (!name) return {};
  const std::optional<git::CommitId> commit = snapshot.history.find_commit(*name);
  if (commit &&
      snapshot.state.date_order().rank_at(snapshot.state.graph().preorder(*commit)) != git::unranked)
    return {};
  return {.revisions = {"--all", name->hex()}};
}

/// Returns where the line that was asked for stands in the commit, or nothing if it is not committed.
std::optional<git::LinePlace> place_of(const StoryOptions& options, const std::string& path,
                                       git::CommitId commit, const git::Repository& repository,
                                       git::LineStories& stories) {
  const fs::path file = repository.work_tree() / path;
  std::error_code absent;
  if (options.revision || repository.work_tree().empty() || fs::is_symlink(file, absent)) {
    if (commit == git::no_commit) throw Error(ErrorCode::bad_revision, "the index does not hold that commit");
    return stories.place_of(commit, path, options.line, options.revision.value_or("HEAD"));
  }
  std::optional<std::string> bytes =
      fs::is_regular_file(file, absent) ? git::read_regular_file(file) : std::nullopt;
  if (!bytes) {
    throw Error(ErrorCode::usage,
                "the work tree has no file '" + path + "' that can be read; name a revision that has it");
  }
  return stories.place_of_unchanged(commit, path, std::move(*bytes), options.line);
}

}  // namespace

Outcome run_story(const Command& /*command*/, const StoryOptions& options, Output& output) {
  git::Repository repository = git::Repository::discover();
  const std::string path = path_from_root(options.path, repository);
  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::RepositoryIndex& index = opened.index();
    const std::optional<git::ObjectId> name =
        options.revision ? commit_named(*options.revision, opened) : repository.head();
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope_with(name, index.snapshot()));
    opened.begin_answer();
    const git::CommitId commit =
        name ? index.snapshot().history.find_commit(*name).value_or(git::no_commit) : git::no_commit;
    git::LineStories stories(scoped);
    const std::optional<git::LinePlace> place = place_of(options, path, commit, repository, stories);
    Records records(index, output);
    if (!place) {
      if (options.json) records.print_summary({});
      tell("line " + std::to_string(options.line) + " of '" + path + "' is not committed" +
           (name && commit == git::no_commit ? ", or the index is behind" : ", so it has no story yet"));
      return Outcome::nothing_found;
    }
    const git::Story story = stories.story_of(*place, index.refs(git::tag_prefix));
    if (options.json) {
      records.print_story(story, {}, {});
      records.print_summary({1, records.commits()});
    } else {
      const Appearance appearance(options.appearance, index, Appearance::Layout::view);
      output.page_through(appearance.pager());
      output.append(story_view(story, {}, {}, appearance));
    }
    return Outcome::done;
  });
}

}  // namespace stoa::cli
