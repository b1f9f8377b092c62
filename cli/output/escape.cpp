#include "cli/output/escape.hpp"

#include "base/utf8.hpp"

namespace stoa::cli {
namespace {

void append_escape(std::string& text, std::string_view prefix, unsigned value, int count, unsigned bits) {
  text += prefix;
  for (int digit = count - 1; digit >= 0; --digit)
    text += "0123456789abcdef"[value >> (bits * digit) & ((1U << bits) - 1)];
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
      append_escape(shown, "\\x", static_cast<unsigned char>(text[at]), 2, 4);
    } else {
      append_escape(shown, "\\u", character.code, 4, 4);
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
      append_escape(text, "\\", code, 3, 3);
    }
  }
  return text.size() == path.size() ? text : '"' + text + '"';
}

}  // namespace stoa::cli
