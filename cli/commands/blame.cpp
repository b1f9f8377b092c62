#include "gitbridge/blame/blame.hpp"

#include "base/workers.hpp"
#include "cli/blame/authors.hpp"
#include "cli/blame/forms.hpp"
#include "cli/blame/ignored_commits.hpp"
#include "cli/blame/line_ranges.hpp"
#include "cli/commands/asked_file.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/output/figures.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

git::BlameRules rules_of(const BlameOptions& options, const git::RepositoryIndex& index,
                         git::Tracker& tracker, git::CommitId commit) {
  git::BlameRules rules{options.born, ignored_commits(options.ignore_files, tracker, commit), usable_cores()};
  for (const std::string& revision : options.ignored) {
    if (const auto ignored = index.snapshot().history.find_commit(commit_named(revision, index)))
      rules.ignored.insert(*ignored);
  }
  return rules;
}

std::vector<BlamedLines> groups_of(const git::Intervals& lines, const git::BlameRules& rules,
                                   AskedFile& asked) {
  std::vector<BlamedLines> single_lines;
  std::vector<git::LinePlace> places;
  for (const git::Interval range : lines) {
    for (std::uint32_t line = range.begin; line < range.end; ++line) {
      const std::optional<git::WorkingFile::Committed> committed = asked.require().committed(line);
      const bool has_past =
          committed && (rules.to_birth || committed->change != git::WorkingFile::Committed::Change::words);
      single_lines.push_back(
          {line, has_past ? committed->place : git::LinePlace{.commit = git::no_commit, .line = line}});
      if (has_past) places.push_back(committed->place);
    }
  }
  const std::vector<git::LinePlace> origins = git::blame(asked.tracker, places, rules);
  std::vector<BlamedLines> groups;
  auto origin = origins.begin();
  for (BlamedLines& line : single_lines) {
    if (line.is_committed()) {
      line.origin = *origin;
      ++origin;
    }
    BlamedLines* last = groups.empty() ? nullptr : &groups.back();
    if (last != nullptr && last->origin.commit == line.origin.commit &&
        last->origin.path == line.origin.path && last->origin.end() == line.origin.line &&
        last->first + last->origin.count == line.first) {
      ++last->origin.count;
    } else {
      groups.push_back(line);
    }
  }
  return groups;
}

Outcome blame_file(const BlameOptions& options, AskedFile& asked, Output& output) {
  const git::WorkingFile& working = asked.require();
  if (asked.is_behind)
    throw Error(ErrorCode::bad_revision, "the index does not hold HEAD; run `git stoa index`");
  if (working.bases().empty() &&
      git::run_git({"ls-files", "--error-unmatch", "--", git::exact_pathspec(asked.path)}, {},
                   git::plain_pathspecs())
              .status != 0)
    throw Error(ErrorCode::usage, "git does not track '" + asked.path + "', so it has no history");
  const git::Intervals lines = lines_in_ranges(options.ranges, working.lines(), asked.path);
  const BlamedFile file{asked.path,
                        options.contents == "-" ? "standard input" : options.contents.value_or(asked.path),
                        working.bases().empty() ? std::nullopt : std::optional(working.bases().front()),
                        working.lines(),
                        asked.tracker.steps(),
                        groups_of(lines, rules_of(options, asked.index, asked.tracker, asked.commit), asked)};
  if (options.json) {
    Records records(asked.index, output, {.repository = asked.submodule});
    print_blame_records(file, records, output);
    return Outcome::done;
  }
  using Form = BlameOptions::Form;
  AppearanceOptions looks = options.appearance;
  looks.abbreviate = true;
  // git's forms have no colours, whatever the settings say, and what reads them needs the very bytes.
  if (options.form != Form::view) looks.color = false;
  looks.color_stated |= options.form != Form::view;
  const Appearance appearance(
      looks, asked.index, options.form == Form::view ? Appearance::Layout::view : Appearance::Layout::rows);
  output.page_through(appearance.pager());
  if (options.form == Form::view) {
    print_blame_view(file, appearance, output);
  } else {
    (options.form <= Form::annotate ? print_plain_blame : print_porcelain)(file, options, appearance, output);
  }
  return Outcome::done;
}

Outcome count_authors(const Command& command, const BlameOptions& options, const ScopeOptions& words,
                      Output& output) {
  git::Repository repository = git::Repository::discover();
  // Without --, the operands are paths, even those that no work tree has.
  Operands operands{.pathspecs = words.after_dashes.value_or(Words())};
  for (const ScopeOptions::Word& word : words.words)
    (words.after_dashes ? operands.revisions : operands.pathspecs).push_back(word.text);
  if (operands.revisions.size() > 1)
    throw usage_error(command, "blame --authors takes one revision before --");
  return search_index(repository, options.opening, output, [&](OpenIndex& opened) {
    const git::RepositoryIndex& index = opened.index();
    opened.end_progress();
    const git::ObjectId name =
        commit_named(operands.revisions.empty() ? "HEAD" : operands.revisions.front(), index);
    git::Scope scope = scope_with({name}, index.snapshot());
    scope.pathspecs = operands.pathspecs;
    scope.first_parent = options.first_parent;
    const git::ScopedSnapshot scoped = opened.narrowed_to(scope);
    opened.begin_answer();
    const std::optional<git::CommitId> commit = index.snapshot().history.find_commit(name);
    if (!commit) throw Error(ErrorCode::bad_revision, "the index does not hold that commit");
    git::Tracker tracker(scoped);
    const git::LineCounts counts =
        git::count_lines_by_commit(scoped, *commit, rules_of(options, index, tracker, *commit));
    if (counts.unread_files > 0)
      tell("not counted: " + counted(counts.unread_files, "file") + " without text that the index holds");
    if (counts.files + counts.unread_files == 0)
      tell("that commit has no file at those paths; a revision needs -- after it");
    const Appearance appearance(options.appearance, index, Appearance::Layout::rows);
    if (!options.json) output.page_through(appearance.pager());
    print_authors(counts, options.json, appearance, output);
    return counts.by_commit.empty() ? Outcome::nothing_found : Outcome::done;
  });
}

}  // namespace

Outcome run_blame(const Command& command, const BlameOptions& options, Output& output) {
  if (options.authors) return count_authors(command, options, *options.authors, output);
  return ask_about_file(options, output,
                        [&](AskedFile& asked) { return blame_file(options, asked, output); });
}

}  // namespace stoa::cli
