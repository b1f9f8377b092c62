#include "cli/log/log_options.hpp"

#include <charconv>

#include "cli/log/safe_list.hpp"
#include "cli/options/mistakes.hpp"
#include "gitbridge/repo/process.hpp"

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

/// Returns the key of an option that this program reads itself, or nothing for one that is git log's alone.
std::optional<Key> own_key(const std::string& name) {
  if (is_among(name, " --all --branches --tags --remotes --not --glob --exclude ")) return Key::revisions;
  if (is_among(name, " -e -S ")) return Key::snippet;
  if (is_among(name, " -h --help ")) return Key::help;
  if (name == "--snippet-file") return Key::snippet_file;
  if (name == "--no-update") return Key::no_update;
  if (name == "--reflog") return Key::reflog;
  if (name == "--lost") return Key::lost;
  if (name == "--no-pager") return Key::no_pager;
  if (name == "--json") return Key::json;
  return std::nullopt;
}

/// Returns whether the next word is the value of this option. git is asked about an option that is not known
/// here, as it may be newer than this program.
bool takes_next_word(const std::string& name) {
  if (is_among(name, with_value)) return true;
  if (name == "--end-of-options" || own_key(name) || role_of(name, {}) != LogRole::unserved) return false;
  const std::string complaint = git::run_git({"log", "--max-count=0", name}).errors;
  return complaint.find(" requires a value") != std::string::npos ||
         complaint.find(" requires an argument") != std::string::npos;
}

/// One option as it was typed, with its value.
struct GivenOption {
  std::string name;  ///< With its dashes.
  std::optional<std::string> value;
  Words words;
};

void append(Words& words, const GivenOption& given) {
  words.insert(words.end(), given.words.begin(), given.words.end());
}

/// Parts the command's own options from git's, and sorts git's by the runs of git that must get them.
class LogOptionParser {
 public:
  LogOptionParser(const Command& command, Words words) : command_(&command), words_(std::move(words)) {}

  LogOptions parse() && {
    std::optional<Words> after_dashes;
    while (next_ < words_.size() && !after_dashes) {
      const std::string word = take_word();
      if (word == "--") {
        after_dashes.emplace(words_.begin() + static_cast<std::ptrdiff_t>(next_), words_.end());
      } else if (word.size() < 2 || word[0] != '-' || options_ended_) {
        items_.push_back({.value = word});
      } else {
        const GivenOption given = read_option(word);
        if (!keep_if_own(given)) add_for_git(given);
      }
    }
    return finish(ParsedWords(*command_, std::move(items_), std::move(after_dashes)));
  }

 private:
  std::string take_word() {
    ++next_;
    return words_[next_ - 1];
  }

  LogOptions finish(ParsedWords own) {
    if (own.has(Key::help)) return {.help = true};
    LogOptions options{
        .opening = opening_options(own), .no_pager = own.has(Key::no_pager), .of_git = of_git_};
    const bool names_snippet = own.last_of({Key::snippet, Key::snippet_file}).has_value();
    if (names_snippet || !of_git_.has_own_pickaxe) {
      options.snippet_follows_dashes = !names_snippet && !own.has(Key::operand);
      options.snippets = take_snippet_options(own);
    }
    options.scope = scope_options(own);
    GitLogOptions& of_git = options.of_git;
    if (options.scope.reflog || options.scope.lost)
      of_git.upsets_source = options.scope.lost ? "--lost" : "--reflog";
    if (!of_git.unserved && of_git.source && of_git.upsets_source)
      of_git.unserved = "--source beside " + *of_git.upsets_source;
    // git refuses these, in its own words.
    if (!of_git.unserved && of_git.diff_regex && (options.snippets || of_git.snippet_is_expression))
      of_git.unserved = "two pickaxes";
    return options;
  }

  /// Reads one option with its value. Of several letters in one word, it reads the first and puts the others
  /// back.
  GivenOption read_option(const std::string& word) {
    if (word[1] >= '0' && word[1] <= '9') return {"-n", word.substr(1), {word}};
    const bool is_long = word[1] == '-';
    GivenOption given{.name = word.substr(0, is_long ? word.find('=') : 2), .words = {word}};
    if (given.name != word && (is_long || letters_with_rest.find(word[1]) != std::string_view::npos)) {
      given.value = word.substr(given.name.size() + (is_long ? 1 : 0));
    } else if (given.name != word) {
      --next_;
      words_[next_] = '-' + word.substr(2);
      given.words = {given.name};
    } else if (takes_next_word(given.name)) {
      if (next_ == words_.size()) throw usage_error(*command_, word + " needs a value");
      given.value = take_word();
      given.words.push_back(*given.value);
    }
    return given;
  }

  /// Keeps the option and returns true if it is one of the command's own.
  bool keep_if_own(const GivenOption& given) {
    const std::optional<Key> key = own_key(given.name);
    if (key == Key::json) {
      throw usage_error(
          *command_,
          "log prints what git prints, and has no --json; use --format, or `git stoa grep --spans --json`");
    }
    if (key) items_.push_back({*key, given.name, given.value});
    return key.has_value();
  }

  void note_unserved(const GivenOption& given) {
    if (!of_git_.unserved) of_git_.unserved = given.words.front();
  }

  void add_for_git(const GivenOption& given) {
    const LogRole role = role_of(given.name, given.value);
    note_diff_option(given);
    note_other_effects(given);
    // Whatever writes a file must stay out of the runs that only ask.
    if (role == LogRole::redirect) return append(of_git_.redirect, given);
    for (const std::string& word : given.words) items_.push_back({Key::for_git, given.name, word});
    if (role == LogRole::unserved) note_unserved(given);
    if (role == LogRole::count) of_git_.max_count = count_in(given);
    if (role == LogRole::reverse) of_git_.reverse = !of_git_.reverse;
    if (role == LogRole::order) note_order(given);
    if (role == LogRole::walk) note_walk(given);
    if (role == LogRole::filter) append(of_git_.filters, given);
    // --first-parent also makes merges show a diff.
    if (role == LogRole::commit_display || role == LogRole::diff_display || given.name == "--first-parent")
      append(of_git_.display, given);
    of_git_.may_need_diffs |= role == LogRole::diff_display;
  }

  void note_walk(const GivenOption& given) {
    const bool is_lone =
        is_among(given.name, " --since --after ") && (of_git_.walk.empty() || of_git_.lone_since);
    of_git_.lone_since = is_lone ? given.value : std::nullopt;
    append(of_git_.walk, given);
  }

  void note_order(const GivenOption& given) {
    using enum git::LogOrder;
    append(of_git_.order, given);
    of_git_.log_order = given.name == "--date-order"   ? date
                        : given.name == "--topo-order" ? topo
                                                       : author_date;
  }

  /// Returns the count that an option gives, or nothing for a negative one, which means no limit.
  std::optional<int> count_in(const GivenOption& given) const {
    const std::string& text = *given.value;
    int count = 0;
    const auto [stop, fault] = std::from_chars(text.data(), text.data() + text.size(), count);
    if (fault != std::errc() || stop != text.data() + text.size()) {
      throw usage_error(*command_, given.name + " needs a whole number, not '" + text + '\'');
    }
    return count < 0 ? std::nullopt : std::optional(count);
  }

  /// Notes what an option changes in how git compares files.
  void note_diff_option(const GivenOption& given) {
    // A second -C means --find-copies-harder.
    const bool finds_copies = is_among(given.name, " -C --find-copies ");
    of_git_.diff.copies_harder |=
        (finds_copies && of_git_.asks_for_copies) || given.name == "--find-copies-harder";
    of_git_.asks_for_copies |= finds_copies;
    of_git_.breaks_rewrites |= is_among(given.name, " -B --break-rewrites ");
    of_git_.diff.copies |= finds_copies || of_git_.diff.copies_harder || of_git_.breaks_rewrites;
    of_git_.diff.binary |= is_among(given.name, " -a --text ");
    of_git_.diff.merges |= is_among(given.name, " -m --dd --diff-merges --first-parent ");
    of_git_.diff.other_parents |= is_among(given.name, " -m --diff-merges ");
    if (is_among(given.name, " -M --find-renames -C --find-copies -B --break-rewrites -l "))
      append(of_git_.renames, given);
  }

  /// Notes whatever else the search must know of an option, whether the index serves it or not.
  void note_other_effects(const GivenOption& given) {
    options_ended_ |= given.name == "--end-of-options";
    if (given.name == "-G") of_git_.diff_regex = given.value;
    of_git_.snippet_is_expression |= given.name == "--pickaxe-regex";
    of_git_.ignore_case |= is_among(given.name, " -i --regexp-ignore-case ");
    of_git_.filters_dates |= is_among(given.name, " --until --before --min-age --since-as-filter ");
    of_git_.greps_messages |= given.name == "--grep";
    of_git_.chooses_notes |= is_among(given.name, " --notes --no-notes ");
    if (given.name == "--oneline") of_git_.formats.emplace_back("oneline");
    if (is_among(given.name, " --format --pretty "))
      of_git_.formats.push_back(given.value.value_or("medium"));
    of_git_.follow |= given.name == "--follow";
    of_git_.source |= given.name == "--source" || (is_among(given.name, " --format --pretty ") &&
                                                   given.value.value_or("").find("%S") != std::string::npos);
    if (is_among(given.name, " -R --relative --full-diff --parents -m --diff-merges "))
      of_git_.upsets_follow = given.name;
    if (is_among(given.name, " --output --log-size --encoding ")) of_git_.upsets_source = given.name;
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
  std::vector<ParsedWords::Item> items_;
  GitLogOptions of_git_;
};

}  // namespace

bool is_among(std::string_view name, std::string_view names) {
  return !name.empty() && name.find(' ') == std::string_view::npos &&
         names.find(std::string(" ").append(name) + ' ') != std::string_view::npos;
}

LogOptions parse_log_options(const Command& command, const Words& words) {
  return LogOptionParser(command, words).parse();
}

}  // namespace stoa::cli
