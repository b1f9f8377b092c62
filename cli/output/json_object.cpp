#include "cli/output/json_object.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "base/utf8.hpp"
#include "cli/output/escape.hpp"
#include "cli/output/figures.hpp"

namespace stoa::cli {
namespace {

void append_string(std::string& text, std::string_view value) {
  const auto plain = [](char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; };
  if (std::ranges::all_of(value, plain)) {
    text.append("\"").append(value).append("\"");
    return;
  }
  // JSON lets the controls beyond C0 stand as they are, but a terminal or a reader of lines may act on them.
  bool only_ascii = false;
  for (std::size_t at = 0; at < value.size() && !only_ascii;) {
    const utf8::Character character = utf8::decode(value, at);
    only_ascii = character.code >= ' ' && is_control(character.code);
    at += character.size;
  }
  text += nlohmann::json(value).dump(-1, ' ', only_ascii, nlohmann::json::error_handler_t::replace);
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t k = 0; k < group.size(); ++k)
      bits |= static_cast<unsigned char>(group[k]) << (16 - 8 * k);
    for (std::size_t k = 0; k < 4; ++k) text += k <= group.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

}  // namespace

JsonObject JsonObject::record(std::string& text, std::string_view type) {
  text.append(R"({"type":")").append(type) += '"';
  return JsonObject(text);
}

std::string& JsonObject::member(std::string_view name) {
  return text_->append(text_->ends_with('{') ? "\"" : ",\"").append(name).append("\":");
}

JsonObject& JsonObject::string(std::string_view name, std::string_view value) {
  append_string(member(name), value);
  return *this;
}

JsonObject& JsonObject::number(std::string_view name, std::uint64_t value) {
  append_number(member(name), value);
  return *this;
}

JsonObject& JsonObject::flag(std::string_view name, bool value) {
  member(name) += value ? "true" : "false";
  return *this;
}

JsonObject& JsonObject::strings(std::string_view name, std::span<const std::string> values) {
  member(name) += '[';
  for (const std::string& value : values) {
    if (&value != values.data()) *text_ += ',';
    append_string(*text_, value);
  }
  *text_ += ']';
  return *this;
}

JsonObject& JsonObject::range(std::string_view name, std::uint64_t begin, std::uint64_t end) {
  member(name) += '[';
  append_number(*text_, begin);
  *text_ += ',';
  append_number(*text_, end);
  *text_ += ']';
  return *this;
}

JsonObject& JsonObject::path(std::string_view name, std::string_view bytes) {
  string(name, bytes);
  if (!utf8::is_valid(bytes)) string(std::string(name) + "_base64", base64(bytes));
  return *this;
}

JsonObject& JsonObject::open(std::string_view name) {
  member(name) += '{';
  return *this;
}

JsonObject& JsonObject::string_or_null(std::string_view name, std::string_view value) {
  if (!value.empty()) return string(name, value);
  member(name) += "null";
  return *this;
}

JsonObject& JsonObject::open_list(std::string_view name) {
  member(name) += '[';
  return *this;
}

JsonObject& JsonObject::open_item() {
  *text_ += text_->ends_with('[') ? "{" : ",{";
  return *this;
}

JsonObject& JsonObject::close_list() {
  *text_ += ']';
  return *this;
}

JsonObject& JsonObject::close() {
  *text_ += '}';
  return *this;
}

}  // namespace stoa::cli
