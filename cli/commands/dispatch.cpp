#include <unistd.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cerrno>
#include <cstring>

#include "cli/commands/commands.hpp"
#include "cli/manual/help.hpp"
#include "cli/options/mistakes.hpp"
#include "cli/options/parse.hpp"

namespace stoa::cli {
namespace {

const Command& known_command(const std::string& name) {
  const Command* command = find_command(name);
  if (command == nullptr) throw unknown_command(name);
  return *command;
}

void change_folder(const std::string& folder) {
  if (folder.empty() || chdir(folder.c_str()) == 0) return;
  const char* reason = std::strerror(errno);
  throw Error(ErrorCode::io, "cannot change to '" + folder + "': " + reason);
}

Outcome print(std::string_view text, Output& output) {
  output.append(text);
  return Outcome::done;
}

Outcome run_help(ParsedWords words, Output& output) {
  const std::optional<std::string> name = words.take_operand();
  return print(name ? help_for(known_command(*name)) : general_help(), output);
}

template <auto read, auto run>
Outcome run_search(ParsedWords words, Output& output) {
  const Command& command = words.command();
  return run(command, read(std::move(words)), output);
}

template <auto run>
Outcome run_upkeep(ParsedWords words, Output& output) {
  return run(upkeep_options(std::move(words)), output);
}

/// Parses the words, and prints the help or runs the command. All its options must be in the table.
template <auto run>
Outcome parse_and(const Command& command, const Words& words, Output& output) {
  ParsedWords parsed = parse_words(command, words);
  if (parsed.has(Key::brief_help) && !parsed.has(Key::help)) return print(brief_help_for(command), output);
  return parsed.has(Key::help) ? print(help_for(command), output) : run(std::move(parsed), output);
}

Outcome parse_and_run_log(const Command& command, const Words& words, Output& output) {
  const LogOptions options = parse_log_options(command, words);
  return options.help ? print(help_for(command), output) : run_log(command, options, output);
}

struct Runner {
  std::string_view name;
  Outcome (*run)(const Command&, const Words&, Output&);
};

constexpr std::array runners{
    Runner{"grep", parse_and<run_search<grep_options, run_grep>>},
    Runner{"files", parse_and<run_search<files_options, run_files>>},
    Runner{"story", parse_and<run_search<story_options, run_story>>},
    Runner{"blame", parse_and<run_search<blame_options, run_blame>>},
    Runner{"log", parse_and_run_log},
    Runner{"trace", parse_and<run_search<trace_options, run_trace>>},
    Runner{"web", parse_and<run_search<web_options, run_web>>},
    Runner{"index", parse_and<run_upkeep<run_index>>},
    Runner{"status", parse_and<run_upkeep<run_status>>},
    Runner{"verify", parse_and<run_upkeep<run_verify>>},
    Runner{"gc", parse_and<run_upkeep<run_gc>>},
    Runner{"help", parse_and<run_help>},
};

}  // namespace

Outcome dispatch(const Words& words, Output& output, bool& json) {
  auto word = words.begin();
  Words folders;
  for (; word != words.end() && *word == "-C"; word += 2) {
    if (word + 1 == words.end()) throw Error(ErrorCode::usage, "-C needs a value: DIR");
    folders.push_back(word[1]);
  }
  if (word == words.end()) {
    write_to_errors(general_help() + '\n');
    throw Error(ErrorCode::usage, "no command was given");
  }
  if (*word == "--version") return print("git-stoa " STOA_VERSION "\n", output);

  const Words rest(word + 1, words.end());
  const std::string name = *word == "--help" || *word == "-h" ? "help" : *word;
  // After a mistyped command, the words are read as those of grep.
  json = asks_for_json(*find_command(find_command(name) != nullptr ? name : "grep"), rest);
  const Command& command = known_command(name);
  for (const std::string& folder : folders) change_folder(folder);
  const auto* runner = std::ranges::find(runners, command.name, &Runner::name);
  assert(runner != runners.end());
  return runner->run(command, rest, output);
}

}  // namespace stoa::cli
