#include <unistd.h>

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

Outcome run(const Command& command, const Words& words, Output& output) {
  if (command.name == "log") return run_log(command, words, output);
  Options options = parse_options(command, words);
  if (print_help_if_asked(options, output)) return Outcome::done;
  if (command.name == "grep") return run_grep(std::move(options), output);
  if (command.name == "trace") return run_trace(std::move(options), output);

  const std::optional<std::string> operand = options.take_operand();
  if (command.name == "help")
    return print(operand ? help_for(known_command(*operand)) : general_help(), output);
  if (operand)
    throw usage_error(command, std::string(command.name) + " takes no argument, but got '" + *operand + '\'');
  if (command.name == "index") return run_index(options, output);
  if (command.name == "gc") return run_gc(options, output);
  if (command.name == "verify") return run_verify(options, output);
  return run_status(options, output);
}

}  // namespace

bool print_help_if_asked(const Options& options, Output& output) {
  if (options.has("help")) output.append(help_for(options.command()));
  return options.has("help");
}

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
  return run(command, rest, output);
}

}  // namespace stoa::cli
