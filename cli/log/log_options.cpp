#include "cli/log/log_options.hpp"

#include <charconv>

#include "cli/log/safe_list.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/options/scope.hpp"

namespace stoa::cli {
namespace {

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

bool is_own(std::string_view key) {
  return names_revisions(key) ||
         is_among(key, " snippet-file no-update reflog no-pager help json end-of-options ");
}

/// git is asked about an option that is not known here, as it may be newer than this program.
bool takes_next_word(const std::string& name) {
  if (is_among(name, with_value)) return true;
  if (name == "-h" || is_own(name.substr(2)) || role_of(name, {}) != LogRole::unserved) return false;
  const std::string complaint = git::run_git({"log", "--max-count=0", name}).errors;
  return complaint.find(" requires a value") != std::string::npos ||
         complaint.find(" requires an argument") != std::string::npos;
}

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
      } else if (word.size() < 2 || word[0] != '-' || options_ended_) {
        items_.push_back({"", word});
      } else {
        const Given given = read_option(word);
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
    } else if (takes_next_word(given.name)) {
      if (next_ == words_.size()) throw usage_error(*command_, word + " needs a value");
      given.value = given.words.emplace_back(words_[next_++]);
    }
    return given;
  }

  bool keep_if_own(const Given& given) {
    const std::string key = given.name.substr(2);
    if (is_among(given.name, " -e -S ")) {
      items_.push_back({"e", given.value});
    } else if (given.name == "-h") {
      items_.push_back({"help"});
    } else if (key == "json") {
      throw usage_error(
          *command_,
          "log prints what git prints, and has no --json; use --format, or `git stoa grep --spans --json`");
    } else if (is_own(key)) {
      items_.push_back({key, given.value});
      options_ended_ = key == "end-of-options";
      if (options_ended_) note_unserved(given);
    } else {
      return false;
    }
    return true;
  }

  void note_unserved(const Given& given) {
    if (!of_git_.unserved) of_git_.unserved = given.words.front();
  }

  void sort_for_git(const Given& given) {
    const LogRole role = role_of(given.name, given.value);
    note_effects(given);
    // Whatever writes a file must stay out of the runs that only ask.
    if (role == LogRole::redirect) return append(of_git_.redirect, given);
    for (const std::string& word : given.words) items_.push_back({std::string(LogOptions::for_git), word});
    if (role == LogRole::unserved) note_unserved(given);
    if (role == LogRole::count) of_git_.max_count = count_in(given);
    if (role == LogRole::reverse) of_git_.reverse = !of_git_.reverse;
    if (role == LogRole::order) note_order(given);
    if (role == LogRole::walk) append(of_git_.walk, given);
    if (role == LogRole::filter) append(of_git_.filters, given);
    // --first-parent also makes merges show a diff.
    if (role == LogRole::commit_display || role == LogRole::diff_display || given.name == "--first-parent")
      append(of_git_.display, given);
    of_git_.may_need_diffs |= role == LogRole::diff_display;
  }

  void note_order(const Given& given) {
    using enum git::LogOrder;
    append(of_git_.order, given);
    of_git_.log_order = given.name == "--date-order"   ? date
                        : given.name == "--topo-order" ? topo
                                                       : author_date;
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

  void note_effects(const Given& given) {
    // Twice is --find-copies-harder, which pairs a new file with one that no commit changed.
    if (is_among(given.name, " -C --find-copies ") && std::exchange(finds_copies_, true))
      note_unserved(given);
    of_git_.reach.merges |= is_among(given.name, " -m --dd --diff-merges --first-parent ");
    of_git_.reach.copies |= is_among(given.name, " -C -B --find-copies --break-rewrites ");
    of_git_.reach.binary |= is_among(given.name, " -a --text ");
    of_git_.has_own_pickaxe |= is_among(given.name, " -G --find-object ");
    of_git_.reads_input |= given.name == "--stdin";
    of_git_.names_commits |= is_among(given.name, " --stdin --bisect --merge --alternate-refs ");
    of_git_.full_diff |= given.name == "--full-diff";
    of_git_.parents |= given.name == "--parents";
  }

  const Command* command_;
  Words words_;
  std::size_t next_ = 0;
  bool options_ended_ = false;
  bool finds_copies_ = false;
  std::vector<Options::Item> items_;
  GitLogOptions of_git_;
};

}  // namespace

bool is_among(std::string_view name, std::string_view names) {
  return !name.empty() && name.find(' ') == std::string_view::npos &&
         names.find(std::string(" ").append(name) + ' ') != std::string_view::npos;
}

LogOptions parse_log_options(const Command& command, const Words& words) {
  return Sorter(command, words).sort();
}

}  // namespace stoa::cli
