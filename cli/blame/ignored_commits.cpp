#include "cli/blame/ignored_commits.hpp"

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "cli/output/output.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::cli {
namespace {

constexpr std::string_view usual_list = ".git-blame-ignore-revs";

/// Adds the commits of a list that the index has. Returns whether any line is no id.
bool add_commits(std::string_view list, const git::History& history,
                 std::unordered_set<git::CommitId>& commits) {
  bool has_mistake = false;
  for (std::string_view line : split(list)) {
    line = git::without_margins(line.substr(0, line.find('#')));
    const std::optional<git::ObjectId> name = git::ObjectId::from_hex(line);
    has_mistake |= !name && !line.empty();
    if (const std::optional<git::CommitId> commit = name ? history.find_commit(*name) : std::nullopt)
      commits.insert(*commit);
  }
  return has_mistake;
}

std::string usual_list_in(git::Tracker& tracker, git::CommitId commit) {
  const std::filesystem::path& root = tracker.scoped().repository().work_tree();
  if (!root.empty()) return git::read_regular_file(root / usual_list).value_or("");
  const std::optional<git::PathId> path = tracker.scoped().snapshot().history.find_path(usual_list);
  const git::BlobId blob =
      path && commit != git::no_commit ? tracker.steps().stands()[*path].blob_in(commit) : git::no_blob;
  return tracker.reader().can_read(blob) ? std::string(tracker.reader().read(blob)->bytes()) : "";
}

}  // namespace

std::unordered_set<git::CommitId> ignored_commits(const Words& files, git::Tracker& tracker,
                                                  git::CommitId commit) {
  const git::Repository& repository = tracker.scoped().repository();
  const git::History& history = tracker.scoped().snapshot().history;
  std::vector<std::filesystem::path> lists;
  bool takes_usual_list = true;
  const auto add_list = [&](const std::filesystem::path& file) {
    takes_usual_list &= !file.empty();
    if (file.empty()) return lists.clear();
    lists.push_back(repository.work_tree() / file);
  };
  for (const auto& [key, value] : repository.config().entries) {
    if (key != "blame.ignorerevsfile") continue;
    takes_usual_list = false;
    add_list(git::expand_home(value));
  }
  for (const std::string& file : files) add_list(file);

  std::unordered_set<git::CommitId> commits;
  // Nobody has asked for this one, so a mistake in it stops nothing.
  if (takes_usual_list && add_commits(usual_list_in(tracker, commit), history, commits))
    tell("warning: " + std::string(usual_list) +
         " has lines that are no whole commit ids, and those were passed over");
  for (const std::filesystem::path& file : lists) {
    const std::optional<std::string> list = git::read_small_file(file);
    if (!list)
      throw Error(ErrorCode::io, "cannot read the list of commits '" + file.string() +
                                     "'; --ignore-revs-file= does without it");
    if (add_commits(*list, history, commits))
      throw Error(ErrorCode::usage,
                  "'" + file.string() + "' must list whole commit ids, but has a line that is none");
  }
  return commits;
}

}  // namespace stoa::cli
