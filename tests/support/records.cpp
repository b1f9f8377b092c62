#include "tests/support/records.hpp"

#include <stdexcept>

#include <nlohmann/json.hpp>

#include "tests/support/scratch_repo.hpp"

namespace stoa::test {
namespace {

void flatten(const nlohmann::json& parent, const std::string& prefix,
             std::map<std::string, std::string>& values) {
  for (const auto& item : parent.items()) {
    const nlohmann::json& value = item.value();
    values[prefix + item.key()] = value.is_string() ? value.get<std::string>() : value.dump();
    if (value.is_structured()) flatten(value, prefix + item.key() + '.', values);
  }
}

}  // namespace

Record::Record(std::string_view line) { flatten(nlohmann::json::parse(line), "", values_); }

const std::string& Record::text(const std::string& name) const {
  if (!has(name)) throw std::runtime_error("the record has no " + name);
  return values_.at(name);
}

std::vector<std::string> Record::list(const std::string& name) const {
  std::vector<std::string> items;
  if (text(name) == "[]") return items;
  do {
    items.push_back(text(name + '.' + std::to_string(items.size())));
  } while (has(name + '.' + std::to_string(items.size())));
  return items;
}

std::string Record::path() const {
  if (!has("path_base64")) return text("path");
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  std::size_t bits = 0;
  int count = 0;
  for (const char digit : text("path_base64")) {
    if (digit == '=') break;
    bits = bits << 6 | digits.find(digit);
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  return bytes;
}

std::vector<Record> records_in(std::string_view json_lines, std::string_view type) {
  std::vector<Record> records;
  for (const std::string& line : lines_of(json_lines)) {
    Record record(line);
    if (type.empty() || record.text("type") == type) records.push_back(std::move(record));
  }
  return records;
}

Record only_record(std::string_view json_lines, std::string_view type) {
  const std::vector<Record> records = records_in(json_lines, type);
  if (records.size() != 1) {
    throw std::runtime_error("not exactly one " + std::string(type) +
                             " in: " + std::string(json_lines.substr(0, 500)));
  }
  return records.front();
}

}  // namespace stoa::test
