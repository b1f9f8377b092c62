#include "cli/manual/help.hpp"

namespace stoa::cli {
namespace {

constexpr std::size_t page_width = 79;
constexpr std::size_t option_column = 28;

/// Returns `lead`, and then `text` from column `indent`, on as many lines as it takes.
std::string wrapped(std::string lead, std::size_t indent, std::string_view text) {
  std::string lines;
  std::string line = std::move(lead);
  // A lead that leaves fewer than two spaces before the text gets a line of its own.
  if (!line.empty() && line.size() + 2 > indent) {
    lines = line + '\n';
    line.clear();
  }
  line.resize(indent, ' ');
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (line.size() + 1 + word.size() > page_width) {
      lines += line + '\n';
      line.assign(indent, ' ');
    }
    if (line.size() > indent) line += ' ';
    line += word;
  }
  return lines + line + '\n';
}

std::string section(const OptionGroup& group) {
  std::string text = '\n' + std::string(group.heading) + ":\n";
  for (const Option& option : group.options) {
    text +=
        wrapped((option.letter.empty() ? "      " : "  ") + synopsis_of(option), option_column, option.help);
  }
  return text;
}

std::string entry(const Example& example) {
  return "  git stoa " + std::string(example.command) + '\n' + wrapped("", 6, example.purpose);
}

}  // namespace

std::string synopsis_of(const Option& option) {
  std::string text;
  if (!option.letter.empty() && !option.name.empty()) text.append("-").append(option.letter).append(", ");
  text += option.spelling();
  if (option.needs_value()) text.append(" ").append(option.value);
  if (option.may_have_value()) text.append("[=").append(option.value_name()).append("]");
  return text;
}

std::string synopsis_of(const Command& command) {
  std::string text = "git stoa " + std::string(command.name) + " [OPTION...]";
  if (!command.operands.empty()) text.append(" ").append(command.operands);
  return text;
}

std::string general_help() {
  std::string text =
      "Search all of a git repository's history.\n\n"
      "Usage: git stoa [-C DIR] COMMAND [OPTION...]\n\n"
      "Commands:\n";
  for (const Command& command : commands())
    text += wrapped("  " + std::string(command.name), 10, command.summary);
  text += section(leading_options()) + "\nExamples:\n";
  for (const Command& command : commands()) {
    if (!command.examples.empty()) text += entry(command.examples.front());
  }
  return text +
         "\nThe exit status is 0 if something was found or done, 1 if nothing was found,\nand 2 after an "
         "error.\n";
}

std::string brief_help_for(const Command& command) {
  OptionGroup common{"Common options", command.options()};
  std::erase_if(common.options, [](const Option& option) { return !option.is_common; });
  return "Usage: " + synopsis_of(command) + "\n\n" + wrapped("", 0, std::string(command.summary) + '.') +
         section(common) + "\nExample:\n" + entry(command.examples.front());
}

std::string help_for(const Command& command) {
  std::string text = "Usage: " + synopsis_of(command) + "\n\n";
  text += wrapped("", 0, std::string(command.summary).append(". ").append(command.description));
  for (const OptionGroup& group : command.groups) text += section(group);
  if (!command.examples.empty()) text += "\nExamples:\n";
  for (const Example& example : command.examples) text += entry(example);
  return text;
}

}  // namespace stoa::cli
