#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "cli/options/table.hpp"

namespace stoa::cli {

using Words = std::vector<std::string>;

/// What follows a command's name, in the order given. It serves only to fill the structs of options.hpp.
class ParsedWords {
 public:
  struct Item {
    Key key = Key::operand;
    std::string spelling;  ///< Such as "--limit". Empty for an operand.
    std::optional<std::string> value;
  };

  /// `after_dashes` is what follows `--`, if that was given.
  ParsedWords(const Command& command, std::vector<Item> items, std::optional<Words> after_dashes);

  const Command& command() const { return *command_; }
  const std::vector<Item>& items() const { return items_; }
  std::vector<Item>& items() { return items_; }
  const std::optional<Words>& after_dashes() const { return after_dashes_; }

  bool has(Key key) const { return last_item({key}) != nullptr; }
  /// Returns which of these options was given last, or nothing if none was given.
  std::optional<Key> last_of(std::initializer_list<Key> keys) const;
  /// Returns all values of the option, in order.
  Words values(Key key) const;
  /// Returns the value that the option had last.
  std::optional<std::string> value(Key key) const;
  /// Returns that value as a number. Throws Error (usage) unless it is a whole number from `least` to `most`.
  std::optional<std::uint64_t> number(Key key, std::uint64_t least, std::uint64_t most) const;

  /// Throws Error (usage) if `key` was given together with any of `others`.
  void forbid(Key key, std::initializer_list<Key> others) const;
  /// Removes the first operand and returns it. As in git grep, it may follow `--` if none came before.
  std::optional<std::string> take_operand();

 private:
  const Item* last_item(std::initializer_list<Key> keys) const;

  const Command* command_;
  std::vector<Item> items_;
  std::optional<Words> after_dashes_;
};

}  // namespace stoa::cli
