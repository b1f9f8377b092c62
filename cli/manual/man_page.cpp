#include "cli/manual/help.hpp"
#include "cli/manual/sections.hpp"

namespace stoa::cli {
namespace {

/// Returns a line of roff in which dashes and quotes stay those of ASCII, so that commands can be copied.
std::string roff(std::string_view text) {
  // This mark of no width keeps a dot at the start from being read as a request.
  std::string line = "\\&";
  for (const char byte : text) {
    if (byte == '-') {
      line += "\\-";
    } else if (byte == '\'') {
      line += "\\(aq";
    } else if (byte == '\\') {
      line += "\\e";
    } else {
      line += byte;
    }
  }
  return line + '\n';
}

std::string entry(std::string_view term, std::string_view meaning) {
  return ".TP\n.B\n" + roff(term) + roff(meaning);
}

std::string entries(const OptionGroup& group) {
  std::string text = ".SS " + std::string(group.heading) + '\n';
  for (const Option& option : group.options)
    text += entry(synopsis_of(option), std::string(option.help) + '.');
  return text;
}

}  // namespace

std::string man_section() {
  std::string text = ".SH COMMANDS\n";
  for (const Command& command : commands()) text += entry(command.name, std::string(command.summary) + '.');
  text += entries(leading_options());
  for (const Command& command : commands()) {
    text += ".SH GIT STOA ";
    for (const char letter : command.name) text += static_cast<char>(letter - 'a' + 'A');
    text += "\n.B\n" + roff(synopsis_of(command)) + ".PP\n";
    text += roff(std::string(command.summary) + '.') + roff(command.description);
    for (const OptionGroup& group : command.groups) text += entries(group);
    if (!command.examples.empty()) text += ".SS Examples\n";
    for (const Example& example : command.examples) {
      text += entry("git stoa " + std::string(example.command), example.purpose);
    }
  }
  return text;
}

}  // namespace stoa::cli
