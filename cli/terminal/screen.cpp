#include "cli/terminal/screen.hpp"

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "base/system.hpp"
#include "base/utf8.hpp"

namespace stoa::cli {
namespace {

/// Returns how many columns a character takes. All before the accents at U+0300 take one, which spares
/// loading a locale.
std::size_t columns_for(char32_t code) {
  if (code < 0x300) return 1;
  const int columns = system::columns_of(code);
  return columns < 0 ? 1 : static_cast<std::size_t>(columns);
}

}  // namespace

bool inside_gits_pager() {
  // A script under the pager inherits the variable too, but a pipe of its own is not standard error as well.
  struct stat output {};
  struct stat errors {};
  return std::getenv("GIT_PAGER_IN_USE") != nullptr && fstat(STDOUT_FILENO, &output) == 0 &&
         fstat(STDERR_FILENO, &errors) == 0 && S_ISFIFO(output.st_mode) && output.st_ino == errors.st_ino;
}

std::size_t terminal_width(int file) {
  const char* variable = std::getenv("COLUMNS");
  const long stated = variable != nullptr ? std::strtol(variable, nullptr, 10) : 0;
  if (stated > 0) return static_cast<std::size_t>(std::min(stated, 10'000L));
  winsize size{};
  return ioctl(file, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool shows_utf8() {
  for (const char* name : {"LC_ALL", "LC_CTYPE", "LANG"}) {
    const char* value = std::getenv(name);
    if (value == nullptr || *value == '\0') continue;
    return strcasestr(value, "utf-8") != nullptr || strcasestr(value, "utf8") != nullptr;
  }
  return false;
}

std::size_t width_of(std::string_view text) {
  std::size_t width = 0;
  for (const char32_t code : utf8::decode_all(text)) width += columns_for(code);
  return width;
}

std::string_view head_within(std::string_view text, std::size_t width) {
  std::size_t end = 0;
  for (std::size_t used = 0; end < text.size();) {
    const utf8::Character character = utf8::decode(text, end);
    used += columns_for(character.code);
    if (used > width) break;
    end += character.size;
  }
  return text.substr(0, end);
}

std::string_view tail_within(std::string_view text, std::size_t width) {
  std::size_t start = text.size();
  for (std::size_t used = 0; start > 0;) {
    const utf8::Character character = utf8::decode_before(text, start);
    used += columns_for(character.code);
    if (used > width) break;
    start -= character.size;
  }
  return text.substr(start);
}

std::string padded(std::string text, std::size_t width) {
  text.append(width - std::min(width, width_of(text)), ' ');
  return text;
}

std::string right_aligned(const std::string& text, std::size_t width) {
  return std::string(width - std::min(width, width_of(text)), ' ') + text;
}

}  // namespace stoa::cli
