#include "cli/options/parse.hpp"

#include <utility>

// Boost 1.74 would use std::unary_function, which libc++ no longer has.
#ifndef BOOST_NO_CXX98_FUNCTION_BASE
#ifdef _LIBCPP_VERSION
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#endif
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "cli/options/mistakes.hpp"

namespace stoa::cli {
namespace {

namespace po = boost::program_options;

/// Returns the name by which Boost knows an option, which is "-x" for one without a long name.
std::string boost_key(const Option& option) {
  return option.name.empty() ? option.spelling() : std::string(option.name);
}

po::options_description describe(const Command& command) {
  po::options_description description;
  for (const Option& option : command.options()) {
    std::string names(option.name);
    if (!option.letter.empty()) names.append(",").append(option.letter);
    description.add_options()(names.c_str(), new po::untyped_value(/*zero_tokens=*/option.value.empty()));
  }
  return description;
}

/// Returns the option in `word` that takes the next word as its value, such as --limit or the -e of -iwe, or
/// else null.
const Option* awaiting_value(const Command& command, std::string_view word) {
  if (word.starts_with("--")) {
    const Option* option = command.named(word.substr(2));
    return option != nullptr && option->needs_value() ? option : nullptr;
  }
  for (std::size_t at = 1; word.starts_with('-') && at < word.size(); ++at) {
    const Option* option = command.lettered(word[at]);
    if (option == nullptr) break;
    if (option->needs_value()) return at + 1 == word.size() ? option : nullptr;
  }
  return nullptr;
}

/// Sees each word before Boost does, and takes those that Boost would not read as git does.
class GitStyle {
 public:
  GitStyle(const Command& command, std::optional<Words>& after_dashes)
      : command_(&command), after_dashes_(&after_dashes) {}

  std::vector<po::option> operator()(Words& words) const {
    const std::string word = words.front();
    if (word == "--") {
      after_dashes_->emplace(words.begin() + 1, words.end());
      words.clear();
      return {};
    }
    if (const Option* option = awaiting_value(*command_, word)) return take_with_value(*option, words);
    if (const Option* context = command_->named("context"); context != nullptr && is_dash_number(word)) {
      return take(*context, word.substr(1), words);
    }
    // Boost would refuse an empty value, by which git blame forgets its lists of commits.
    if (const Option* list = command_->named("ignore-revs-file");
        list != nullptr && word == list->spelling() + '=')
      return take(*list, "", words);
    // Boost would take the next word as the value. An empty one stands for none.
    const Option* option = word.starts_with("--") ? command_->named(word.substr(2)) : nullptr;
    if (option != nullptr && option->may_have_value()) return take(*option, "", words);
    if (const Option* last = ending_letter(word); last != nullptr && word.size() == 2)
      return take(*last, "", words);
    if (ending_letter(word) != nullptr) split_off_last_letter(words);
    return {};
  }

 private:
  /// Returns the last option of a word such as -wM, if that may have a value and has none.
  const Option* ending_letter(std::string_view word) const {
    for (std::size_t at = 1; word.starts_with('-') && at < word.size(); ++at) {
      const Option* option = command_->lettered(word[at]);
      if (option == nullptr) break;
      if (!option->value.empty()) return option->may_have_value() && at + 1 == word.size() ? option : nullptr;
    }
    return nullptr;
  }

  /// In a group such as -iwe, the last letter becomes a word of its own, and comes back here once Boost has
  /// read the others.
  static void split_off_last_letter(Words& words) {
    words.insert(words.begin() + 1, std::string{'-', words[0].back()});
    words[0].pop_back();
  }

  static bool is_dash_number(std::string_view word) {
    return word.size() > 1 && word[0] == '-' && word.find_first_not_of("0123456789", 1) == std::string::npos;
  }

  static std::vector<po::option> take(const Option& option, const std::string& value, Words& words) {
    std::vector<po::option> taken{po::option(boost_key(option), {value})};
    words.erase(words.begin());
    return taken;
  }

  /// Takes an option with the next word as its value, which Boost would refuse if it looked like an option.
  std::vector<po::option> take_with_value(const Option& option, Words& words) const {
    if (words[0].size() > 2 && words[0][1] != '-') {
      split_off_last_letter(words);
      return {};
    }
    if (words.size() < 2)
      throw usage_error(*command_, words[0] + " needs a value: " + std::string(option.value));
    words.erase(words.begin());
    return take(option, words[0], words);
  }

  const Command* command_;
  std::optional<Words>* after_dashes_;
};

ParsedWords::Item item_from(const Command& command, const po::option& parsed) {
  if (parsed.string_key.empty()) return {.value = parsed.value.at(0)};
  const Option* option = command.named(parsed.string_key);
  if (option == nullptr) option = command.lettered(parsed.string_key.back());
  const bool bare = parsed.value.empty() || (option->may_have_value() && parsed.value[0].empty());
  return {option->key, option->spelling(), bare ? std::nullopt : std::optional(parsed.value[0])};
}

}  // namespace

ParsedWords parse_words(const Command& command, const Words& words) {
  const po::options_description description = describe(command);
  std::optional<Words> after_dashes;
  std::vector<ParsedWords::Item> items;
  try {
    const po::parsed_options parsed =
        po::command_line_parser(words)
            .options(description)
            .style(po::command_line_style::unix_style ^ po::command_line_style::allow_guessing)
            .extra_style_parser(GitStyle(command, after_dashes))
            .run();
    for (const po::option& option : parsed.options) items.push_back(item_from(command, option));
  } catch (const po::unknown_option& mistake) {
    throw unknown_option(command, mistake.get_option_name());
  } catch (const po::error& mistake) {
    throw usage_error(command, mistake.what());
  }
  return {command, std::move(items), std::move(after_dashes)};
}

bool asks_for_json(const Command& command, const Words& words) {
  for (std::size_t at = 0; at < words.size() && words[at] != "--"; ++at) {
    if (words[at] == "--json") return command.named("json") != nullptr;
    if (awaiting_value(command, words[at]) != nullptr) ++at;
  }
  return false;
}

}  // namespace stoa::cli
