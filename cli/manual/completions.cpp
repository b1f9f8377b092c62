#include <algorithm>

#include "cli/manual/sections.hpp"
#include "cli/options/table.hpp"

namespace stoa::cli {
namespace {

/// Returns the words that an option's value may be, with spaces between them, or an empty text if it may be
/// anything.
std::string choices_of(const Option& option) {
  if (option.value.find('|') == std::string_view::npos) return {};
  std::string words(option.value_name());
  std::ranges::replace(words, '|', ' ');
  return words;
}

/// Returns "--name" and "-x", as far as the option has them.
std::vector<std::string> spellings_of(const Option& option) {
  std::vector<std::string> spellings{option.spelling()};
  if (!option.letter.empty() && !option.name.empty()) spellings.push_back('-' + std::string(option.letter));
  return spellings;
}

/// Returns the text in the single quotes that all three shells know.
std::string in_quotes(std::string_view text) {
  std::string word = "'";
  for (const char byte : text) word += byte == '\'' ? std::string("'\\''") : std::string(1, byte);
  return word + '\'';
}

/// Returns one spelling of an option as zsh's _arguments takes it. The star lets it be repeated, and the
/// signs after it say where its value may stand.
std::string zsh_specification(const Option& option, const std::string& spelling) {
  std::string text = '*' + spelling;
  if (option.needs_value()) text += spelling.starts_with("--") ? '=' : '+';
  if (option.may_have_value()) text += "=-";
  text.append("[").append(option.help).append("]");
  if (option.value.empty()) return text;
  text.append(option.may_have_value() ? "::" : ":").append(option.value_name()).append(":");
  if (option.value == "FILE") return text + "_files";
  if (option.value == "DIR") return text + "_directories";
  return text + (choices_of(option).empty() ? " " : '(' + choices_of(option) + ')');
}

std::string fish_line(const Command& command, const Option& option) {
  std::string line = "complete -c git-stoa -n '__git_stoa_in " + std::string(command.name) + '\'';
  if (!option.letter.empty()) line.append(" -s ").append(option.letter);
  if (!option.name.empty()) line.append(" -l ").append(option.name);
  if (option.needs_value()) line += option.value == "FILE" || option.value == "DIR" ? " -r -F" : " -x";
  if (!choices_of(option).empty()) line += " -a " + in_quotes(choices_of(option));
  return line + " -d " + in_quotes(option.help) + '\n';
}

}  // namespace

std::string bash_section() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names.append(" ").append(command.name);
    std::string options;
    std::string values;
    for (const Option& option : command.options()) {
      for (const std::string& spelling : spellings_of(option)) {
        options += ' ' + spelling;
        if (option.needs_value()) values += " [" + spelling + "]=" + std::string(option.value);
        if (!choices_of(option).empty()) values += " [" + spelling + "=]=" + in_quotes(choices_of(option));
      }
    }
    cases.append("  ").append(command.name).append(")\n    options=(").append(options);
    cases.append(" )\n    values=(").append(values).append(" )\n    ;;\n");
  }
  return "  commands=(" + names + " )\n  case $command in\n" + cases + "  esac\n";
}

std::string zsh_section() {
  std::string summaries;
  std::string cases;
  for (const Command& command : commands()) {
    summaries += "  " + in_quotes(std::string(command.name).append(":").append(command.summary)) + '\n';
    cases.append("    ").append(command.name).append(") specifications=(\n");
    for (const Option& option : command.options()) {
      for (const std::string& spelling : spellings_of(option)) {
        cases += "      " + in_quotes(zsh_specification(option, spelling)) + '\n';
      }
    }
    cases += "    ) ;;\n";
  }
  return "local -a summaries=(\n" + summaries + ")\n\n__git-stoa_specify() {\n  case $1 in\n" + cases +
         "  esac\n}\n";
}

std::string fish_section() {
  std::string text;
  for (const Command& command : commands()) {
    text.append("complete -c git-stoa -n '__git_stoa_in \"\" help' -f -a ").append(command.name);
    text += " -d " + in_quotes(command.summary) + '\n';
    for (const Option& option : command.options()) text += fish_line(command, option);
  }
  return text;
}

}  // namespace stoa::cli
