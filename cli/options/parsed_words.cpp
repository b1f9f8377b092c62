#include "cli/options/parsed_words.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "cli/options/mistakes.hpp"

namespace stoa::cli {

ParsedWords::ParsedWords(const Command& command, std::vector<Item> items, std::optional<Words> after_dashes)
    : command_(&command), items_(std::move(items)), after_dashes_(std::move(after_dashes)) {}

const ParsedWords::Item* ParsedWords::last_item(std::initializer_list<Key> keys) const {
  const Item* last = nullptr;
  for (const Item& item : items_) {
    if (std::ranges::find(keys, item.key) != keys.end()) last = &item;
  }
  return last;
}

std::optional<Key> ParsedWords::last_of(std::initializer_list<Key> keys) const {
  const Item* item = last_item(keys);
  return item != nullptr ? std::optional(item->key) : std::nullopt;
}

Words ParsedWords::values(Key key) const {
  Words found;
  for (const Item& item : items_) {
    if (item.key == key && item.value) found.push_back(*item.value);
  }
  return found;
}

std::optional<std::string> ParsedWords::value(Key key) const {
  const Item* item = last_item({key});
  return item != nullptr ? item->value : std::nullopt;
}

std::optional<std::uint64_t> ParsedWords::number(Key key, std::uint64_t least, std::uint64_t most) const {
  const Item* item = last_item({key});
  if (item == nullptr || !item->value) return std::nullopt;
  const std::string& text = *item->value;
  std::uint64_t number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, fault] = std::from_chars(text.data(), end, number);
  if (fault == std::errc() && stop == end && number >= least && number <= most) return number;
  const std::string range =
      most == UINT64_MAX ? "" : " from " + std::to_string(least) + " to " + std::to_string(most);
  throw usage_error(*command_, item->spelling + " needs a whole number" + range + ", not '" + text + '\'');
}

void ParsedWords::forbid(Key key, std::initializer_list<Key> others) const {
  const Item* one = last_item({key});
  const Item* other = last_item(others);
  if (one != nullptr && other != nullptr)
    throw usage_error(*command_, one->spelling + " and " + other->spelling + " cannot be used together");
}

std::optional<std::string> ParsedWords::take_operand() {
  if (!has(Key::operand) && after_dashes_) {
    const Words rest = *std::exchange(after_dashes_, std::nullopt);
    const auto dashes = std::ranges::find(rest, "--");
    for (auto word = rest.begin(); word != dashes; ++word) items_.push_back({.value = *word});
    if (dashes != rest.end()) after_dashes_.emplace(dashes + 1, rest.end());
  }
  const auto first = std::ranges::find(items_, Key::operand, &Item::key);
  if (first == items_.end()) return std::nullopt;
  std::optional<std::string> operand = std::move(first->value);
  items_.erase(first);
  return operand;
}

}  // namespace stoa::cli
