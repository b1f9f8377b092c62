#include "cli/options/table.hpp"

namespace stoa::cli {
namespace {

constexpr bool common = true;

constexpr Option help{Key::help, "help", "h", "", "Show this help"};
/// For the commands with many options.
constexpr Option brief_help{Key::brief_help, "", "h", "", "Show the common options"};
constexpr Option full_help{Key::help, "help", "", "", "Show all options", common};
constexpr Option json{Key::json, "json", "", "", "Print one JSON record a line", common};
constexpr Option lost{
    Key::lost, "lost", "", "", "Include commits that nothing reaches, such as dropped stashes", common};
constexpr Option null{Key::null, "null", "z", "", "Do not quote paths, and put NUL after paths and numbers"};
constexpr Option progress{Key::progress, "progress", "", "",
                          "Show progress even without a terminal; as records with --json"};
constexpr Option threads{Key::threads, "threads", "", "N",
                         "Use N threads (default: one for each core, as memory allows)"};
constexpr Option quiet{Key::quiet, "quiet", "q", "", "Print no progress and no summary"};
constexpr Option no_update{Key::no_update, "no-update", "", "",
                           "Search the index as it is, even if it is behind"};
constexpr Option reflog{Key::reflog, "reflog", "", "",
                        "Include older stashes and commits that only reflogs reach"};
constexpr Option no_pager{Key::no_pager, "no-pager", "", "", "Do not start a pager"};
constexpr Option snippet_file{Key::snippet_file, "snippet-file", "", "FILE",
                              "Take the whole file as one snippet; - is standard input"};
constexpr Option contents{Key::contents, "contents", "", "FILE",
                          "Take FILE in place of the work tree's; - is standard input"};
constexpr Option color{Key::color, "color", "", "[always|never|auto]", "When to use colour"};
constexpr Option no_color{Key::no_color, "no-color", "", "", "The same as --color=never"};
constexpr Option abbrev{Key::abbrev, "abbrev", "", "[N]", "Shorten commit ids, to N digits if given"};
constexpr Option author{
    Key::author, "author", "", "PATTERN", "Only commits whose author matches; may be repeated", common};
constexpr Option since{Key::since, "since", "", "DATE", "Only commits made after DATE", common};
constexpr Option until{Key::until, "until", "", "DATE", "Only commits made before DATE"};
constexpr Option first_parent{Key::first_parent, "first-parent", "", "",
                              "Follow only the first parent of each merge"};

OptionGroup commit_options() {
  return {"Commits to search",
          {{Key::revisions, "all", "", "", "All refs (the default without a revision)"},
           {Key::revisions, "branches", "", "[GLOB]", "All local branches, or those that match"},
           {Key::revisions, "tags", "", "[GLOB]", "All tags, or those that match"},
           {Key::revisions, "remotes", "", "[GLOB]", "All remote-tracking branches, or those that match"},
           {Key::revisions, "exclude", "", "GLOB", "Leave these refs out of the next of those options"},
           {Key::revisions, "not", "", "", "Exclude the history of the revisions that follow"},
           {Key::no_walk, "no-walk", "", "", "Only the named commits, without their history"},
           first_parent,
           author,
           {Key::message, "grep", "", "PATTERN", "Only commits whose message matches; may be repeated"},
           since,
           until,
           reflog,
           lost,
           no_update}};
}

OptionGroup repository_options() {
  return {
      "Many repositories",
      {{Key::submodules, "recurse-submodules", "", "", "Add the whole history of each submodule"},
       {Key::repository, "repo", "", "DIR", "This repository in place of the current one; may be repeated"},
       {Key::repositories_under, "repos-under", "", "DIR",
        "Every repository below DIR, in place of the current one", common}}};
}

OptionGroup term_options() {
  return {"Several snippets",
          {{Key::conjunction, "and", "", "",
            "A line must match both: -e A --and -e B. With --and --not it must lack B", common},
           {Key::disjunction, "or", "", "", "Either will do (the default)"},
           {Key::all_match, "all-match", "", "", "Only files that match every snippet"}}};
}

OptionGroup matching_options() {
  return {
      "Matching",
      {{Key::snippet, "", "e", "SNIPPET", "A snippet, even one that starts with a dash; may be repeated",
        common},
       {Key::snippet_lines, "file", "f", "FILE", "Take one snippet from each line; - is standard input"},
       snippet_file,
       {Key::ignore_case, "ignore-case", "i", "", "Ignore case, in all of Unicode", common},
       {Key::smart_case, "smart-case", "", "", "Ignore case unless a snippet has a capital"},
       {Key::whole_words, "word-regexp", "w", "", "Match whole words only", common},
       {Key::literal, "fixed-strings", "F", "", "Snippets are literal text (the default)"},
       {Key::regex, "extended-regexp", "E", "", "Snippets are RE2 expressions, matched within one line",
        common},
       {Key::perl, "perl-regexp", "P", "", "The same, with PCRE2's lookaround and back-references"},
       {Key::multi_line, "multiline", "U", "", "An expression may match across lines", common},
       {Key::ignore_space, "ignore-space", "", "", "Ignore white space and line breaks between tokens",
        common},
       {Key::fuzzy, "fuzzy", "", "N", "Allow N insertions, deletions or substitutions", common},
       {Key::follow, "follow", "", "", "Also search the names that the one file after -- had before", common},
       {Key::exact, "exact", "", "", "Compare bytes only: no other line ends or encodings"},
       {Key::encoding, "encoding", "", "NAME",
        "Also read files in this encoding, whatever the repository says"},
       {Key::binary, "text", "a", "", "Also search binary files, which is slow"},
       {Key::no_binary, "", "I", "", "Leave out binary files (the default)"}}};
}

OptionGroup grep_output_options() {
  return {
      "Output",
      {{Key::story, "story", "", "",
        "Each matching line's life, under an overview (the default on a terminal)"},
       {Key::refs, "refs", "", "", "The refs whose own trees match; --tags and its kin narrow them", common},
       {Key::trend, "trend", "", "", "How the number of matches changed, along first parents", common},
       {Key::added, "added", "", "", "Only the rows of lines that a commit added", common},
       {Key::removed, "removed", "", "", "Only the rows of lines that a commit removed", common},
       {Key::spans, "spans", "", "", "Each matching line once for each path and text, with its lifetime"},
       {Key::each, "each", "", "",
        "COMMIT:PATH:LINE:OFFSET:TEXT for each occurrence (the default in a pipe)"},
       {Key::vimgrep, "vimgrep", "", "", "COMMIT:PATH:LINE:COLUMN:TEXT for each occurrence"},
       {Key::files, "files-with-matches", "l", "", "COMMIT:PATH for each file that matches", common},
       {Key::only_matching, "only-matching", "o", "", "Rows show the match in place of its line"},
       {Key::max_count, "max-count", "m", "N", "At most N matching lines, stories or spans for each file"},
       {Key::count, "count", "c", "", "COMMIT:PATH:COUNT, which counts matching lines"},
       {Key::quiet, "quiet", "q", "", "Print nothing; the exit status tells"},
       json,
       null,
       {Key::after, "after-context", "A", "N", "Show N lines after each match"},
       {Key::before, "before-context", "B", "N", "Show N lines before each match"},
       {Key::context, "context", "C", "N", "Show N lines before and after; -N is the same", common},
       {Key::function, "function-context", "W", "", "Show the whole function around each match", common},
       {Key::limit, "limit", "", "N", "Stop after N rows, stories or spans", common},
       abbrev,
       color,
       no_color,
       no_pager,
       progress,
       brief_help,
       full_help}};
}

OptionGroup git_grep_habits() {
  return {"Accepted from git grep",
          {{Key::unread, "line-number", "n", "", "No effect: line numbers are always shown"},
           {Key::unread, "", "H", "", "No effect: paths are always shown"},
           {Key::unread, "full-name", "", "", "No effect: paths always start at the root"},
           {Key::unread, "recursive", "r", "", "No effect: all folders are searched"},
           {Key::unread, "no-textconv", "", "", "No effect: files are searched as they are stored"},
           {Key::files, "name-only", "", "", "The same as -l"}}};
}

Command grep_command() {
  return {
      "grep",
      "SNIPPET [REVISION...] [-- PATHSPEC...]",
      "Find every commit, path and offset where a snippet occurs",
      "A snippet is literal text of any number of lines. All refs are searched unless revisions are given, "
      "and a revision stands for its whole history. The index is built or updated first if it must be.",
      {matching_options(), term_options(), commit_options(), repository_options(), grep_output_options(),
       git_grep_habits()},
      {{"grep parse_header", "When did each line with this name come, and what became of it?"},
       {"grep --refs --tags 'strcpy(buf'", "Which releases have it?"},
       {"grep --added TODO main..", "Did my branch add one?"},
       {"grep -iw todo v1.0..main -- '*.c'", "A word in any case, in the C files of a range of commits"},
       {"grep -E 'AKIA[0-9A-Z]{16}' --lost", "A leaked key, even in dropped stashes and lost commits"},
       {"grep -l API_KEY --repos-under ~/src", "Was it ever in any of these repositories?"},
       {"grep --ignore-space --snippet-file old.c", "A block of code, however it was formatted"}}};
}

Command files_command() {
  return {"files",
          "[NAME...] [-- PATHSPEC...]",
          "Find every file that ever existed, by its name",
          "A name matches any part of a path, and with *, ?, [ or pathspec magic it is a pathspec too. "
          "Each file comes with the newest commit that has its last version: HEAD's, or the one that was "
          "removed. A terminal also shows when it came and went, and how to bring it back.",
          {{"Options",
            {{Key::ignore_case, "ignore-case", "i", "", "Ignore case", common},
             {Key::deleted, "deleted", "", "", "Only files that HEAD lacks", common},
             {Key::revision, "revision", "", "REVISION", "Search this revision or range; may be repeated",
              common},
             {Key::each, "each", "", "", "COMMIT:PATH for each file (the default in a pipe)"},
             {Key::quiet, "quiet", "q", "", "Print nothing; the exit status tells"},
             json,
             null,
             {Key::limit, "limit", "", "N", "Stop after N files", common},
             abbrev,
             color,
             no_color,
             no_pager,
             progress,
             brief_help,
             full_help}},
           commit_options(),
           repository_options()},
          {{"files -i logo", "What became of the file with that in its name?"},
           {"files --deleted '*.pem'", "Were any keys ever committed, and then deleted?"}}};
}

Command story_command() {
  return {"story",
          "PATH:(LINE|FIRST,LAST|NAME) [REVISION]",
          "Follow a line, a range or a function from its birth to its end",
          "It is followed through renames, moves between files, reformatting and edits. NAME is that of a "
          "function "
          "or type, even one that the file no longer has. PATH counts from the current folder, or from the "
          "root after "
          ":/. Without a revision, lines count in the work tree's file.",
          {{"Options",
            {{Key::function, "function-context", "W", "", "Follow the function or type around the line"},
             {Key::patch, "patch", "p", "", "Show what each commit did to those lines"},
             {Key::why, "why", "", "", "Show the body of each commit's message"},
             contents,
             json,
             abbrev,
             color,
             no_color,
             no_pager,
             no_update,
             progress,
             help}}},
          {{"story src/main.c:120", "Who first wrote this line?"},
           {"story -p src/main.c:parse_header", "How did this function come to be?"},
           {"story src/old.c:42,60 v1.0", "What became of these lines of an old release?"}}};
}

Command blame_command() {
  return {"blame",
          "[REVISION] [--] PATH",
          "Name the commit that last changed each line of a file",
          "Changes of white space and wrapping do not count, and nor do moves and renames. A terminal gets "
          "the lines "
          "under their commits, and a pipe what git blame prints. The commits in blame.ignoreRevsFile are "
          "passed over, "
          "or without that setting those in .git-blame-ignore-revs.",
          {{"Options",
            {{Key::line_range, "", "L", "RANGE",
              "Only these lines: FIRST,LAST, FIRST,+N, /REGEX/ or :FUNCTION; may be repeated", common},
             {Key::born, "born", "", "", "Name the commit that first wrote each line", common},
             {Key::authors, "authors", "", "",
              "Count the lines of each author, in all files or in those of some pathspecs", common},
             contents,
             {Key::ignore_revision, "ignore-rev", "", "REVISION", "Pass over this commit; may be repeated",
              common},
             {Key::ignore_file, "ignore-revs-file", "", "FILE",
              "Pass over the commits in FILE; an empty name forgets all such files"},
             first_parent,
             json,
             abbrev,
             color,
             no_color,
             no_pager,
             no_update,
             progress,
             brief_help,
             full_help}},
           {"The forms of git blame",
            {{Key::porcelain, "porcelain", "p", "", "For programs, with each commit's details once"},
             {Key::line_porcelain, "line-porcelain", "", "", "The same, with the details for each line"},
             {Key::incremental, "incremental", "", "", "The same, newest commit first and without the text"},
             {Key::annotate_form, "", "c", "", "The form of git annotate"},
             {Key::no_author, "", "s", "", "Leave out the author and the date"},
             {Key::long_ids, "", "l", "", "Show whole commit ids"},
             {Key::email, "show-email", "e", "", "Show the author's address in place of the name"},
             {Key::number, "show-number", "n", "", "Show the line's number in that commit"},
             {Key::name, "show-name", "f", "", "Show the file's name in that commit"},
             {Key::date, "date", "", "FORMAT", "Show dates in this format of git's"},
             {Key::raw_date, "", "t", "", "The same as --date=raw"},
             {Key::blank_boundary, "", "b", "", "Leave out the id of a commit without parents"},
             {Key::root, "root", "", "", "Do not mark such a commit with ^"},
             {Key::no_progress, "no-progress", "", "", "Show no progress"},
             {Key::unread, "", "w", "", "No effect: white space is always ignored"},
             {Key::unread, "", "M", "[N]", "No effect: moves are always followed"},
             {Key::unread, "", "C", "[N]", "No effect: so are those from other files"},
             {Key::encoding, "encoding", "", "NAME",
              "Only UTF-8 is taken, in which names and subjects are always shown"}}}},
          {{"blame src/main.c", "Who wrote this file, and why?"},
           {"blame --born -L :parse_header src/main.c", "Who first wrote each line of this function?"},
           {"blame --authors src", "Whom should I ask about this folder?"}}};
}

Command log_command() {
  return {
      "log",
      "SNIPPET [REVISION...] [-- PATHSPEC...]",
      "Show the commits that add or remove a snippet, as git log -S does",
      "Prints what git log --all --full-history --no-textconv -S SNIPPET prints, comparing exact bytes. "
      "Revisions replace --all. Other options and settings are those of git log. The index serves the usual "
      "ones. With any other, such as --graph, git does the whole job, which is slow.",
      {{"Options",
        {{Key::snippet, "", "e", "SNIPPET", "The snippet, even one that starts with a dash; -S is the same"},
         snippet_file,
         reflog,
         lost,
         no_update,
         no_pager,
         help}},
       {"Some options of git log",
        {{Key::for_git, "", "G", "REGEX",
          "In place of a snippet: commits whose diffs add or remove a line that matches"},
         {Key::for_git, "pickaxe-regex", "", "", "The snippet is a POSIX extended expression"},
         {Key::for_git, "regexp-ignore-case", "i", "", "Ignore case"},
         {Key::for_git, "follow", "", "", "Follow the one file after -- through renames"},
         {Key::for_git, "source", "", "", "Show the ref by which each commit was reached"},
         {Key::for_git, "patch", "p", "", "Show patches"},
         {Key::for_git, "stat", "", "", "Show how much each file changed"},
         {Key::for_git, "name-status", "", "", "Show which files changed, and how"},
         {Key::for_git, "oneline", "", "", "One line for each commit"},
         {Key::for_git, "format", "", "[FORMAT]", "Show commits in this format"},
         {Key::for_git, "reverse", "", "", "Oldest first"},
         {Key::for_git, "max-count", "n", "N", "Stop after N commits"},
         first_parent,
         author,
         since,
         until}}},
      {{"log -p parse_header", "The commits that added or removed a name, with their patches"},
       {"log --oneline --reverse parse_header main -- src", "The same in brief, on main and under src"},
       {"log -G 'parse_(header|body)\\('", "The commits that touched a line with either call"}}};
}

Command trace_command() {
  return {
      "trace",
      "FILE [REVISION...] [-- PATHSPEC...]",
      "Find where the stretches of a text first appeared",
      "Reports the stretches of FILE that occur in the history, each as long as it can be, with the "
      "oldest commit that holds it. A FILE of - is standard input.",
      {{"Options",
        {{Key::min_length, "min-length", "", "N",
          "Report stretches of at least N bytes (4 or more; default: 40)"},
         {Key::ignore_space, "ignore-space", "", "", "Ignore white space; stretches are then of whole lines"},
         {Key::lines, "lines", "", "",
          "Where each line was born, before any edits (the default on a terminal)"},
         {Key::annotate, "annotate", "", "", "The text with the oldest commit of each stretch in the margin"},
         {Key::each, "each", "", "",
          "COMMIT:PATH:LINE:OFFSET:QUERY_OFFSET:LENGTH for each stretch (the default in a pipe)"},
         json,
         abbrev,
         color,
         no_color,
         no_pager,
         progress,
         help}},
       commit_options()},
      {{"trace pasted.c", "Where did this code come from?"}}};
}

std::vector<Command> all_commands() {
  return {
      grep_command(),
      files_command(),
      story_command(),
      blame_command(),
      log_command(),
      trace_command(),
      {"web",
       "",
       "Search in a browser",
       "Serves one page on 127.0.0.1 until it is interrupted, and prints its address. Whoever has the token "
       "in "
       "that address can read the whole history.",
       {{"Options",
         {{Key::port, "port", "", "N", "Listen on this port (default: any free one)"},
          {Key::no_browser, "no-browser", "", "", "Do not open the address"},
          help}},
        repository_options()},
       {{"web", "Open a page that searches as you type"}}},
      {"index",
       "",
       "Build the index, or bring it up to date",
       "Searches do this by themselves; running it ahead, from a hook for instance, spares them the wait.",
       {{"Options",
         {{Key::rebuild, "rebuild", "", "", "Start anew"}, reflog, threads, quiet, json, progress, help}},
        repository_options()},
       {{"index", "Read the commits that are new since the last time"}}},
      {"status",
       "",
       "Say what the index holds, and whether it is up to date",
       "Nothing is written.",
       {{"Options", {json, help}}, repository_options()}},
      {"verify",
       "",
       "Check the index against its checksums and the repository",
       "Nothing is written. The exit status is 2 if the index is damaged or does not exist.",
       {{"Options", {quiet, json, help}}}},
      {"gc",
       "",
       "Compact the index, and erase text that no ref reaches",
       "Searches never report a commit that was rewritten or deleted, but its text stays in the index until "
       "gc runs. Run it after purging a secret from the history.",
       {{"Options", {threads, quiet, json, progress, help}}}},
      {"help",
       "[COMMAND]",
       "Show the options of a command",
       "Without one, it lists the commands.",
       {{"Options", {help}}}}};
}

template <typename Test>
const Option* first_option(const Command& command, Test test) {
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      if (test(option)) return &option;
    }
  }
  return nullptr;
}

}  // namespace

std::string Option::spelling() const {
  return std::string(name.empty() ? "-" : "--").append(name.empty() ? letter : name);
}

std::vector<Option> Command::options() const {
  std::vector<Option> all;
  for (const OptionGroup& group : groups) all.insert(all.end(), group.options.begin(), group.options.end());
  return all;
}

const Option* Command::named(std::string_view long_name) const {
  return first_option(*this,
                      [&](const Option& option) { return !long_name.empty() && option.name == long_name; });
}

const Option* Command::lettered(char letter) const {
  return first_option(*this, [&](const Option& option) { return option.letter.starts_with(letter); });
}

const std::vector<Command>& commands() {
  static const std::vector<Command> table = all_commands();
  return table;
}

const Command* find_command(std::string_view name) {
  for (const Command& command : commands()) {
    if (command.name == name) return &command;
  }
  return nullptr;
}

const OptionGroup& leading_options() {
  static const OptionGroup group{"Options before the command",
                                 {{Key::unread, "", "C", "DIR", "Run as if started in DIR"},
                                  {Key::unread, "version", "", "", "Show the version"},
                                  help}};
  return group;
}

}  // namespace stoa::cli
