#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/options/table.hpp"

namespace stoa::cli {

using Words = std::vector<std::string>;

/// What follows a command's name, in the order given. Options go by Option::key().
class Options {
 public:
  struct Item {
    std::string key;  ///< Empty for an operand, such as the snippet or a revision.
    std::optional<std::string> value;
  };

  /// `after_dashes` is what follows `--`, if that was given.
  Options(const Command& command, std::vector<Item> items, std::optional<Words> after_dashes);

  const Command& command() const { return *command_; }
  const std::vector<Item>& items() const { return items_; }
  const std::optional<Words>& after_dashes() const { return after_dashes_; }

  bool has(std::string_view key) const { return !last_of({key}).empty(); }
  /// Which of these rivals was given last, or an empty key.
  std::string_view last_of(std::initializer_list<std::string_view> keys) const;
  Words values(std::string_view key) const;
  /// The value that the option had last.
  std::optional<std::string> value(std::string_view key) const;
  /// Throws Error (usage) unless the value is a whole number from `least` to `most`.
  std::optional<std::uint64_t> number(std::string_view key, std::uint64_t least, std::uint64_t most) const;

  /// Throws Error (usage) if `key` was given together with any of `others`.
  void forbid(std::string_view key, std::initializer_list<std::string_view> others) const;
  /// Removes the first operand and returns it. As in git grep, it may follow `--` if none came before.
  std::optional<std::string> take_operand();

 private:
  std::string spelling_of(std::string_view key) const;

  const Command* command_;
  std::vector<Item> items_;
  std::optional<Words> after_dashes_;
};

}  // namespace stoa::cli
