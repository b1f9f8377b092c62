#include "cli/log/log_options.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "cli/options/mistakes.hpp"
#include "cli/options/scope.hpp"

namespace stoa::cli {
namespace {

/// Names with a space before and after each.
bool is_among(std::string_view name, std::string_view names) {
  return names.find(std::string(" ").append(name) + ' ') != std::string_view::npos;
}

/// These take the next word, unless their value follows at once.
constexpr std::string_view with_value =
    " -e -S -n -G -L -O -I -l --snippet-file --max-count --skip --since --after --until --before "
    "--since-as-filter --max-age --min-age --author --committer --grep --grep-reflog --glob --exclude "
    "--exclude-hidden --encoding --date --default --decorate-refs --decorate-refs-exclude --diff-merges "
    "--diff-filter --diff-algorithm --anchored --word-diff-regex --color-moved-ws --ws-error-highlight "
    "--src-prefix --dst-prefix --line-prefix --inter-hunk-context --output --output-indicator-new "
    "--output-indicator-old --output-indicator-context --stat-width --stat-name-width --stat-graph-width "
    "--stat-count --find-object --rotate-to --skip-to --ignore-matching-lines ";
/// After these letters, the rest of the word is a value.
constexpr std::string_view letters_with_rest = "eSnGLOIlUXMBC";

constexpr std::string_view filters =
    " --author --committer --grep --all-match --invert-grep --basic-regexp -E --extended-regexp -F "
    "--fixed-strings -P --perl-regexp --until --before --min-age --since-as-filter --merges --no-merges "
    "--min-parents --max-parents --no-min-parents --no-max-parents --mailmap --no-mailmap --use-mailmap "
    "--no-use-mailmap --notes --no-notes --encoding ";
constexpr std::string_view walks =
    " --skip --since --after --max-age --first-parent --exclude-first-parent-only --ancestry-path --no-walk "
    "--do-walk --cherry-pick --left-only --right-only --remove-empty --sparse --dense --unpacked "
    "--ignore-missing ";

constexpr std::string_view without_diffs =
    " --oneline --format --pretty --abbrev --abbrev-commit --no-abbrev-commit --date --relative-date "
    "--decorate "
    "--no-decorate --color --no-color ";

struct Refusal {
  std::string_view names;
  std::string_view reason;
};
constexpr std::array<Refusal, 8> refusals{{
    {" --graph --boundary --left-right --cherry --cherry-mark --source --children --show-linear-break "
     "--simplify-merges --simplify-by-decoration --show-pulls ",
     "git works that out while it walks every commit; use git log -S"},
    {" --follow -L ",
     "git would have to compare every commit; leave out the path, as all paths are searched"},
    {" -g --walk-reflogs --grep-reflog ", "the index holds commits, not reflog entries; use --reflog"},
    {" --stdin --merge --bisect --default --alternate-refs --exclude-hidden --single-worktree ",
     "name the revisions as arguments"},
    {" -G --pickaxe-regex --find-object -i --regexp-ignore-case ",
     "log compares exact bytes; use `git stoa grep --spans` with -E or -i"},
    {" --textconv --remerge-diff ", "the index holds only files as they were committed; use git log -S"},
    {" --exit-code ", "the exit status says whether a commit was found"},
    {" --json ", "log prints what git prints; use --format, or `git stoa grep --spans --json`"},
}};

/// One option as it was typed, with its value.
struct Given {
  std::string name;  ///< With its dashes.
  std::optional<std::string> value;
  Words words;
};

void append(Words& words, const Given& given) {
  words.insert(words.end(), given.words.begin(), given.words.end());
}

class Sorter {
 public:
  Sorter(const Command& command, Words words) : command_(&command), words_(std::move(words)) {}

  LogOptions sort() && {
    std::optional<Words> after_dashes;
    while (next_ < words_.size() && !after_dashes) {
      const std::string word = words_[next_++];
      if (word == "--") {
        after_dashes.emplace(words_.begin() + static_cast<std::ptrdiff_t>(next_), words_.end());
      } else if (word.size() < 2 || word[0] != '-') {
        items_.push_back({"", word});
      } else {
        const Given given = read_option(word);
        refuse_if_impossible(given);
        if (!keep_if_own(given)) sort_for_git(given);
      }
    }
    return {Options(*command_, std::move(items_), std::move(after_dashes)), std::move(of_git_)};
  }

 private:
  /// Of several letters in one word, it reads the first and puts the others back.
  Given read_option(const std::string& word) {
    if (word[1] >= '0' && word[1] <= '9') return {"-n", word.substr(1), {word}};
    const bool is_long = word[1] == '-';
    Given given{.name = word.substr(0, is_long ? word.find('=') : 2), .words = {word}};
    if (given.name != word && (is_long || letters_with_rest.find(word[1]) != std::string_view::npos)) {
      given.value = word.substr(given.name.size() + (is_long ? 1 : 0));
    } else if (given.name != word) {
      words_[--next_] = '-' + word.substr(2);
      given.words = {given.name};
    } else if (is_among(given.name, with_value)) {
      if (next_ == words_.size()) throw usage_error(*command_, word + " needs a value");
      given.value = given.words.emplace_back(words_[next_++]);
    }
    return given;
  }

  void refuse_if_impossible(const Given& given) const {
    const std::string value = given.value.value_or("");
    std::string_view name = given.name;
    if (is_among(name, " --format --pretty ") && value.find("%S") != std::string::npos) name = "--source";
    if (name == "--diff-merges" && is_among(value, " r remerge ")) name = "--remerge-diff";
    for (const Refusal& refusal : refusals) {
      if (!is_among(name, refusal.names)) continue;
      throw Error(ErrorCode::usage, "cannot honour " + given.words[0] + ": " + std::string(refusal.reason));
    }
  }

  bool keep_if_own(const Given& given) {
    const std::string key = given.name.substr(2);
    if (is_among(given.name, " -e -S ")) {
      items_.push_back({"e", given.value});
    } else if (given.name == "-h") {
      items_.push_back({"help"});
    } else if (names_revisions(key) || is_among(key, " snippet-file no-update reflog no-pager help ")) {
      items_.push_back({key, given.value});
    } else {
      return false;
    }
    return true;
  }

  void sort_for_git(const Given& given) {
    note_reach(given);
    if (is_among(given.name, " -n --max-count ")) {
      of_git_.max_count = count_in(given);
    } else if (given.name == "--reverse") {
      of_git_.reverse = !of_git_.reverse;
    } else if (is_among(given.name, " --date-order --topo-order --author-date-order ")) {
      append(of_git_.order, given);
      using enum git::LogOrder;
      of_git_.log_order = given.name == "--date-order"   ? date
                          : given.name == "--topo-order" ? topo
                                                         : author_date;
    } else if (is_among(given.name, walks)) {
      append(of_git_.walk, given);
      if (given.name == "--first-parent") append(of_git_.display, given);  // It makes merges show a diff.
    } else if (is_among(given.name, filters)) {
      append(of_git_.filters, given);
    } else {
      of_git_.may_need_diffs |= !is_among(given.name, without_diffs);
      append(given.name == "--output" ? of_git_.redirect : of_git_.display, given);
    }
  }

  /// A negative count means no limit.
  std::optional<int> count_in(const Given& given) const {
    const std::string& text = *given.value;
    int count = 0;
    const auto [stop, fault] = std::from_chars(text.data(), text.data() + text.size(), count);
    if (fault != std::errc() || stop != text.data() + text.size()) {
      throw usage_error(*command_, given.name + " needs a whole number, not '" + text + '\'');
    }
    return count < 0 ? std::nullopt : std::optional(count);
  }

  void note_reach(const Given& given) {
    of_git_.reach.merges |= is_among(given.name, " -m -c --cc --dd --diff-merges --first-parent ");
    of_git_.reach.copies |=
        is_among(given.name, " -C -B --find-copies --find-copies-harder --break-rewrites ");
    of_git_.full_diff |= given.name == "--full-diff";
    of_git_.parents |= given.name == "--parents";
  }

  const Command* command_;
  Words words_;
  std::size_t next_ = 0;
  std::vector<Options::Item> items_;
  GitLogOptions of_git_;
};

}  // namespace

LogOptions parse_log_options(const Command& command, const Words& words) {
  return Sorter(command, words).sort();
}

}  // namespace stoa::cli
