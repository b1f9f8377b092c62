#include "cli/options/scope.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "cli/options/mistakes.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

bool is_option(const std::string& word) { return word.starts_with('-'); }

/// Asks git only about a word that could be a path, so that a plain search starts no process.
bool starts_pathspecs(const std::string& word, const Command& command, const git::Repository& repository) {
  std::error_code absent;
  const bool is_file =
      !repository.work_tree().empty() && exists(std::filesystem::symlink_status(word, absent));
  if (!is_file && !word.starts_with(':') && word.find_first_of("*?[") == std::string::npos) return false;
  if (!is_file && word.find("^{") != std::string::npos) return false;
  if (git::run_git({"rev-parse", "--verify", "--quiet", "--end-of-options", word}).status != 0) return true;
  if (!is_file) return false;
  throw usage_error(command,
                    '\'' + word + "' is both a revision and a path; put -- after revisions and before paths");
}

}  // namespace

bool names_revisions(std::string_view key) {
  constexpr std::array keys{"all", "branches", "tags", "remotes", "not", "glob", "exclude"};
  return std::ranges::find(keys, key) != keys.end();
}

Operands operands_of(const Options& options, const git::Repository& repository) {
  Operands operands{.pathspecs = options.after_dashes().value_or(Words())};
  for (const auto& [key, value] : options.items()) {
    if (names_revisions(key)) operands.revisions.push_back("--" + key + (value ? '=' + *value : ""));
    if (key == "no-walk") operands.no_walk = operands.revisions.size();
    if (!key.empty()) continue;
    const bool is_path = !options.after_dashes() && (!operands.pathspecs.empty() ||
                                                     starts_pathspecs(*value, options.command(), repository));
    if (!is_path && is_option(*value) && !options.has("end-of-options"))
      throw Error(ErrorCode::bad_revision, "bad revision '" + *value + '\'');
    (is_path ? operands.pathspecs : operands.revisions).push_back(*value);
  }
  if (operands.revisions == Words{"--all"}) {
    operands.revisions.clear();
    if (operands.no_walk) operands.no_walk = 0;
  }
  return operands;
}

git::Scope scope_of(const Options& options, const git::Repository& repository) {
  const Operands operands = operands_of(options, repository);
  return {.revisions = operands.revisions,
          .pathspecs = operands.pathspecs,
          .authors = options.values("author"),
          .since = options.value("since"),
          .until = options.value("until"),
          .no_walk = operands.no_walk,
          .first_parent = options.has("first-parent"),
          .reflog = options.has("reflog")};
}

}  // namespace stoa::cli
