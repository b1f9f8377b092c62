#include "cli/output/escape.hpp"

#include "base/hex.hpp"
#include "base/utf8.hpp"

namespace stoa::cli {
namespace {

/// Returns the escape by which git writes a byte in a quoted path: a backslash and three octal digits.
std::string octal_escape(unsigned char byte) {
  return {'\\', hex_digits[byte / 64], hex_digits[byte / 8 % 8], hex_digits[byte % 8]};
}

}  // namespace

bool is_control(char32_t code) {
  if (code < 0xA0) return code >= 0x7F || (code < 0x20 && code != '\t');
  return code == 0x061C || code == 0x200E || code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string escaped(std::string_view text) {
  std::string shown;
  shown.reserve(text.size());
  for (std::size_t at = 0; at < text.size();) {
    const utf8::Character character = utf8::decode(text, at);
    if (character.valid() && !is_control(character.code)) {
      shown += text.substr(at, character.size);
    } else if (character.size == 1) {
      shown += "\\x" + to_hex(static_cast<unsigned char>(text[at]), 2);
    } else {
      shown += "\\u" + to_hex(character.code, 4);
    }
    at += character.size;
  }
  return shown;
}

std::string quoted_path(std::string_view path, bool beyond_ascii) {
  constexpr std::string_view named = "\a\b\t\n\v\f\r\"\\";
  constexpr std::string_view names = "abtnvfr\"\\";
  std::string text;
  for (const char byte : path) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= 0x80 ? !beyond_ascii : code >= 0x20 && code != 0x7F && byte != '"' && byte != '\\') {
      text += byte;
    } else if (const std::size_t place = named.find(byte); place != std::string_view::npos) {
      text += {'\\', names[place]};
    } else {
      text += octal_escape(code);
    }
  }
  return text.size() == path.size() ? text : '"' + text + '"';
}

}  // namespace stoa::cli
