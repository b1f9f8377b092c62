#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace stoa::cli {

/// Appends the members of a JSON object to a string, in order and without building a document, because
/// records are written by the million. Names are plain ASCII. The result is valid UTF-8 with no raw control
/// character, whatever the values hold.
class JsonObject {
 public:
  /// Starts a record with its "type". `text` must outlive this object.
  static JsonObject record(std::string& text, std::string_view type);
  /// Goes on with an object that has a member already, in `text` or in what is printed before it.
  static JsonObject resume(std::string& text) { return JsonObject(text); }

  /// Adds a string, in which bytes that are not UTF-8 become U+FFFD.
  JsonObject& string(std::string_view name, std::string_view value);
  /// Does the same, but adds null in place of an empty string.
  JsonObject& string_or_null(std::string_view name, std::string_view value);
  JsonObject& number(std::string_view name, std::uint64_t value);
  JsonObject& flag(std::string_view name, bool value);
  JsonObject& strings(std::string_view name, std::span<const std::string> values);
  JsonObject& range(std::string_view name, std::uint64_t begin, std::uint64_t end);
  /// Adds NAME_base64 as well if the bytes are not UTF-8.
  JsonObject& path(std::string_view name, std::string_view bytes);
  /// Starts an inner object, which takes all members until close().
  JsonObject& open(std::string_view name);
  JsonObject& close();
  /// Starts an array of objects, each of which goes from open_item() to close(). close_list() ends it.
  JsonObject& open_list(std::string_view name);
  JsonObject& open_item();
  JsonObject& close_list();
  /// Ends the record and its line.
  void end() { *text_ += "}\n"; }

 private:
  explicit JsonObject(std::string& text) : text_(&text) {}
  std::string& member(std::string_view name);

  std::string* text_;
};

}  // namespace stoa::cli
