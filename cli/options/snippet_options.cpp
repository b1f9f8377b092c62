// Reads the snippets of a command line, with the words that join them.
#include <algorithm>

#include "cli/options/mistakes.hpp"
#include "cli/options/options.hpp"

namespace stoa::cli {
namespace {

using Item = ParsedWords::Item;

bool gives_snippets(const Item& item) {
  return item.key == Key::snippet || item.key == Key::snippet_lines || item.key == Key::snippet_file;
}

bool is_not(const Item& item) { return item.spelling == "--not"; }

/// Beside --and, a --not before a snippet denies it, and is taken out. Any other concerns revisions.
std::vector<SnippetOptions::Source> take_joined_sources(ParsedWords& words) {
  std::vector<Item>& items = words.items();
  std::vector<SnippetOptions::Source> sources;
  std::optional<Item> link;
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (item->key == Key::conjunction || item->key == Key::disjunction) {
      if (link || sources.empty())
        throw usage_error(words.command(), item->spelling + " must follow -e SNIPPET");
      link = *item;
    }
    if (!gives_snippets(*item)) continue;
    sources.push_back({item->key, *item->value, link && link->key == Key::conjunction});
    link.reset();
    for (; item != items.begin() && is_not(item[-1]); item = items.erase(item - 1))
      sources.back().denied = !sources.back().denied;
  }
  if (link) throw usage_error(words.command(), link->spelling + " must be followed by -e SNIPPET");
  return sources;
}

}  // namespace

SnippetOptions take_snippet_options(ParsedWords& words) {
  SnippetOptions options{.encoding = words.value(Key::encoding)};
  if (words.has(Key::conjunction)) {
    options.sources = take_joined_sources(words);
    return options;
  }
  const auto denies = [](const Item& one, const Item& next) { return is_not(one) && gives_snippets(next); };
  options.follows_not = std::ranges::adjacent_find(words.items(), denies) != words.items().end();
  for (const Key key : {Key::snippet, Key::snippet_lines, Key::snippet_file}) {
    for (std::string& text : words.values(key)) options.sources.push_back({key, std::move(text)});
  }
  if (!options.sources.empty()) return options;
  const std::optional<std::string> operand = words.take_operand();
  if (!operand) throw usage_error(words.command(), "no snippet was given");
  options.sources = {{Key::snippet, *operand}};
  return options;
}

}  // namespace stoa::cli
