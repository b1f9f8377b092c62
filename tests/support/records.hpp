// Reads the output of --json, without making each test compile a JSON library.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace stoa::test {

/// One line of output. Nested values are named as in "newest.line" and "added.0". Asking for one that is
/// absent throws.
class Record {
 public:
  /// Throws unless `line` is one JSON object in valid UTF-8.
  explicit Record(std::string_view line);

  bool has(const std::string& name) const { return values_.contains(name); }
  /// A string as it reads, and anything else as JSON, such as "true" or "[2,8]".
  const std::string& text(const std::string& name) const;
  std::size_t number(const std::string& name) const { return std::stoull(text(name)); }
  bool flag(const std::string& name) const { return text(name) == "true"; }
  std::vector<std::string> list(const std::string& name) const;
  /// The bytes of the path, from `path_base64` if that is there.
  std::string path() const;

 private:
  std::map<std::string, std::string> values_;
};

/// The records of one type, or all of them, in order.
std::vector<Record> records_in(std::string_view json_lines, std::string_view type = {});
/// Throws unless there is exactly one record of this type.
Record only_record(std::string_view json_lines, std::string_view type);

}  // namespace stoa::test
