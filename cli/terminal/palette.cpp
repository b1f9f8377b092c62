#include "cli/terminal/palette.hpp"

#include <initializer_list>

#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

Color color_for(const git::Config& config, std::initializer_list<const char*> keys,
                std::string_view otherwise) {
  for (const char* key : keys) {
    if (config.text(key)) return Color(git::git_output({"config", "--get-color", key}));
  }
  return Color(otherwise);
}

}  // namespace

void Color::paint(std::string& onto, std::string_view text) const {
  if (sequence_.empty() || text.empty()) {
    onto += text;
  } else {
    onto.append(sequence_).append(text).append("\033[m");
  }
}

std::string Color::operator()(std::string_view text) const {
  std::string painted;
  paint(painted, text);
  return painted;
}

Palette Palette::from(const git::Config& config) {
  return {.match = color_for(config, {"color.grep.matchselected", "color.grep.match"}, "\033[1;31m"),
          .path = color_for(config, {"color.grep.filename"}, "\033[35m"),
          .line = color_for(config, {"color.grep.linenumber"}, "\033[32m"),
          .offset = color_for(config, {"color.grep.column"}, "\033[32m"),
          .separator = color_for(config, {"color.grep.separator"}, "\033[36m"),
          .commit = color_for(config, {"color.diff.commit"}, "\033[33m"),
          .added = color_for(config, {"color.diff.new"}, "\033[32m"),
          .removed = color_for(config, {"color.diff.old"}, "\033[31m"),
          .faint = Color("\033[2m"),
          .ages = {Color("\033[1;31m"), Color("\033[33m"), Color("\033[32m"), Color("\033[36m"),
                   Color("\033[34m")}};
}

}  // namespace stoa::cli
