#include "cli/options/options.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

#include "cli/options/mistakes.hpp"

namespace stoa::cli {

Options::Options(const Command& command, std::vector<Item> items, std::optional<Words> after_dashes)
    : command_(&command), items_(std::move(items)), after_dashes_(std::move(after_dashes)) {}

std::string_view Options::last_of(std::initializer_list<std::string_view> keys) const {
  std::string_view last;
  for (const Item& item : items_) {
    if (const auto* key = std::ranges::find(keys, item.key); key != keys.end()) last = *key;
  }
  return last;
}

Words Options::values(std::string_view key) const {
  Words found;
  for (const Item& item : items_) {
    if (item.key == key && item.value) found.push_back(*item.value);
  }
  return found;
}

std::optional<std::string> Options::value(std::string_view key) const {
  std::optional<std::string> last;
  for (const Item& item : items_) {
    if (item.key == key) last = item.value;
  }
  return last;
}

std::optional<std::uint64_t> Options::number(std::string_view key, std::uint64_t least,
                                             std::uint64_t most) const {
  const std::optional<std::string> text = value(key);
  if (!text) return std::nullopt;
  std::uint64_t number = 0;
  const char* end = text->data() + text->size();
  const auto [stop, fault] = std::from_chars(text->data(), end, number);
  if (fault == std::errc() && stop == end && number >= least && number <= most) return number;
  const std::string range =
      most == UINT64_MAX ? "" : " from " + std::to_string(least) + " to " + std::to_string(most);
  throw usage_error(*command_, spelling_of(key) + " needs a whole number" + range + ", not '" + *text + '\'');
}

void Options::forbid(std::string_view key, std::initializer_list<std::string_view> others) const {
  const std::string_view other = last_of(others);
  if (has(key) && !other.empty()) {
    throw usage_error(*command_,
                      spelling_of(key) + " and " + spelling_of(other) + " cannot be used together");
  }
}

std::optional<std::string> Options::take_operand() {
  if (values("").empty() && after_dashes_) {
    const Words rest = *std::exchange(after_dashes_, std::nullopt);
    const auto dashes = std::ranges::find(rest, "--");
    for (auto word = rest.begin(); word != dashes; ++word) items_.push_back({"", *word});
    if (dashes != rest.end()) after_dashes_.emplace(dashes + 1, rest.end());
  }
  const auto first = std::ranges::find(items_, "", &Item::key);
  if (first == items_.end()) return std::nullopt;
  std::optional<std::string> operand = std::move(first->value);
  items_.erase(first);
  return operand;
}

std::string Options::spelling_of(std::string_view key) const {
  const Option* option = command_->named(key);
  return option != nullptr ? option->spelling() : '-' + std::string(key);
}

}  // namespace stoa::cli
