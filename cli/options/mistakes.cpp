#include "cli/options/mistakes.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>
#include <vector>

namespace stoa::cli {
namespace {

/// The edit distance, in which two neighbours that change places count as one slip.
std::size_t slips_between(std::string_view typed, std::string_view known) {
  std::vector<std::size_t> row(known.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= typed.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t k = 1; k <= known.size(); ++k) {
      row[k] =
          std::min({above[k] + 1, row[k - 1] + 1, above[k - 1] + (typed[i - 1] == known[k - 1] ? 0 : 1)});
      const bool swapped = i > 1 && k > 1 && typed[i - 1] == known[k - 2] && typed[i - 2] == known[k - 1];
      if (swapped) row[k] = std::min(row[k], two_above[k - 2] + 1);
    }
  }
  return row.back();
}

/// Empty if no word is near. One that `typed` begins counts as one slip away.
std::string nearest(std::string_view typed, const std::vector<std::string_view>& words) {
  std::string_view best;
  std::size_t fewest = typed.size() < 5 ? 2 : 3;
  for (const std::string_view word : words) {
    const std::size_t slips = typed.size() > 1 && word.starts_with(typed) ? 1 : slips_between(typed, word);
    if (slips < fewest) {
      fewest = slips;
      best = word;
    }
  }
  return std::string(best);
}

constexpr std::string_view options_of_git_grep =
    " -v --invert-match -G --basic-regexp -L --files-without-match -O --open-files-in-pager -p "
    "--show-function "
    "--max-depth --column --break --heading --threads --cached --no-index --index "
    "--untracked --exclude-standard --textconv --ext-grep --no-recursive ";
constexpr std::string_view options_of_git_log =
    " -S -u -g -s -M -U --patch --stat --shortstat --numstat --raw --name-status --oneline --format --pretty "
    "--graph --decorate --source --follow --reverse --skip --after --before --committer --invert-grep "
    "--merges --no-merges --min-parents --max-parents --date --date-order --topo-order --author-date-order "
    "--ancestry-path --full-history --simplify-merges --simplify-by-decoration --boundary --left-right "
    "--left-only --right-only --cherry --cherry-pick --cherry-mark --walk-reflogs --glob "
    "--exclude-hidden --exclude-first-parent-only --ignore-missing --single-worktree --alternate-refs "
    "--bisect "
    "--stdin --do-walk --merge --parents --children --pickaxe-all --pickaxe-regex --diff-filter "
    "--find-object "
    "--regexp-ignore-case --since-as-filter --max-age --min-age --abbrev-commit --relative-date --mailmap "
    "--use-mailmap --notes --show-signature --full-diff --find-renames --diff-merges --cc --end-of-options ";

/// The option in a word that the command lacks. Of several letters, it is the first that is unknown.
std::string lacking_option(const Command& command, std::string_view word) {
  if (word.starts_with("--")) return std::string(word);
  const auto* letter = std::find_if(word.begin() + 1, word.end(),
                                    [&](char known) { return command.lettered(known) == nullptr; });
  // A snippet such as -verbose is no list of options.
  const bool is_list = letter != word.end() && (word.size() <= 4 || letter + 1 == word.end() ||
                                                std::islower(static_cast<unsigned char>(letter[1])) == 0);
  return is_list ? std::string{'-', *letter} : "";
}

/// Empty if neither git grep nor git log has it.
std::string what_git_has(const Command& command, const std::string& option) {
  const auto is_among = [&](std::string_view names) {
    const std::string positive = option.starts_with("--no-") ? "--" + option.substr(5) : option;
    return !option.empty() && (names.find(' ' + option + ' ') != std::string_view::npos ||
                               names.find(' ' + positive + ' ') != std::string_view::npos);
  };
  const std::string lacks = ", which git stoa " + std::string(command.name) + " lacks";
  const bool denies_own =
      option.starts_with("--no-") && command.name == "grep" && command.named(option.substr(5)) != nullptr;
  if (is_among(options_of_git_grep) || denies_own)
    return '\'' + option + "' is an option of git grep" + lacks;
  if (is_among(options_of_git_log))
    return '\'' + option + "' is an option of git log" + lacks + "; `git stoa log` takes it";
  return {};
}

}  // namespace

Error usage_error(const Command& command, const std::string& cause) {
  return {ErrorCode::usage, cause + "\nSee `git stoa help " + std::string(command.name) + "`."};
}

Error unknown_command(std::string_view word) {
  std::vector<std::string_view> names;
  for (const Command& command : commands()) names.push_back(command.name);
  std::string message =
      (word.starts_with('-') ? "unknown option '" : "unknown command '") + std::string(word) + '\'';
  if (const std::string guess = nearest(word, names); !guess.empty()) {
    message += "; did you mean '" + guess + "'?";
  } else {
    message +=
        word.starts_with('-') ? "; options follow the command" : "; to search, use `git stoa grep SNIPPET`";
  }
  return {ErrorCode::usage, message + "\nSee `git stoa help`."};
}

Error unknown_option(const Command& command, std::string_view word) {
  std::vector<std::string_view> names;
  for (const Option& option : command.options()) {
    if (!option.name.empty()) names.push_back(option.name);
  }
  word = word.substr(0, word.find('='));
  const std::string_view typed = word.substr(std::min(word.find_first_not_of('-'), word.size()));
  std::string cause = "unknown option '" + std::string(word) + '\'';
  if (const std::string known = what_git_has(command, lacking_option(command, word));
      !known.empty() && command.named("all") != nullptr) {
    cause = known;
  } else if (const std::string guess = nearest(typed, names); !guess.empty()) {
    cause += "; did you mean '--" + guess + "'?";
  } else if (command.lettered('e') != nullptr) {
    cause += "; put -e before a snippet that starts with a dash";
  }
  return usage_error(command, cause);
}

}  // namespace stoa::cli
