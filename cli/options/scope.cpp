#include "cli/options/scope.hpp"

#include <filesystem>

#include "cli/options/mistakes.hpp"
#include "gitbridge/repo/lost.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

bool is_option(const std::string& word) { return word.starts_with('-'); }

/// Returns whether an operand is a path and no revision. Throws Error (usage) if it is both. git is asked
/// only about a word that could be a path, so that a plain search starts no process.
bool starts_pathspecs(const std::string& word, const Command& command, const git::Repository& repository) {
  std::error_code absent;
  const bool is_file =
      !repository.work_tree().empty() && exists(std::filesystem::symlink_status(word, absent));
  if (!is_file && !word.starts_with(':') && word.find_first_of("*?[") == std::string::npos) return false;
  // A revision such as HEAD^{/fix.*} may hold wildcards too.
  if (!is_file && word.find("^{") != std::string::npos) return false;
  if (git::run_git({"rev-parse", "--verify", "--quiet", "--end-of-options", word}).status != 0) return true;
  if (!is_file) return false;
  throw usage_error(command,
                    '\'' + word + "' is both a revision and a path; put -- after revisions and before paths");
}

void add_lost_commits(Operands& operands, const git::Repository& repository) {
  const git::LostCommits lost = git::find_lost_commits(repository);
  operands.broken = lost.broken;
  if (lost.tips.empty()) return;
  for (const git::ObjectId& tip : lost.tips) operands.lost.push_back(tip.hex());
  if (operands.revisions.empty()) operands.lost.emplace_back("--all");
  operands.revisions.insert(operands.revisions.begin(), operands.lost.begin(), operands.lost.end());
  if (operands.no_walk) *operands.no_walk += operands.lost.size();
}

}  // namespace

Operands operands_of(const Command& command, const ScopeOptions& options, const git::Repository& repository) {
  Operands operands{.pathspecs = options.after_dashes.value_or(Words())};
  bool options_ended = false;
  for (const auto& [key, word] : options.words) {
    if (key == Key::revisions) operands.revisions.push_back(word);
    if (key == Key::no_walk) operands.no_walk = operands.revisions.size();
    if (key == Key::for_git && word == "--end-of-options") options_ended = true;
    if (key != Key::operand) continue;
    const bool is_path =
        !options.after_dashes && (!operands.pathspecs.empty() || starts_pathspecs(word, command, repository));
    if (!is_path && is_option(word) && !options_ended)
      throw Error(ErrorCode::bad_revision, "bad revision '" + word + '\'');
    (is_path ? operands.pathspecs : operands.revisions).push_back(word);
  }
  // That is the default scope, for which the index needs no git.
  if (operands.revisions == Words{"--all"}) {
    operands.revisions.clear();
    if (operands.no_walk) operands.no_walk = 0;
  }
  if (options.lost) add_lost_commits(operands, repository);
  return operands;
}

Operands operands_in_submodule(const ScopeOptions& options, Words pathspecs,
                               const git::Repository& repository) {
  Operands operands{.pathspecs = std::move(pathspecs)};
  if (options.lost) add_lost_commits(operands, repository);
  return operands;
}

git::Scope scope_of(const ScopeOptions& options, const Operands& operands) {
  return {.revisions = operands.revisions,
          .pathspecs = operands.pathspecs,
          .authors = options.authors,
          .messages = options.messages,
          .since = options.since,
          .until = options.until,
          .no_walk = operands.no_walk,
          .first_parent = options.first_parent,
          .reflog = options.reflog,
          .lost = options.lost};
}

}  // namespace stoa::cli
