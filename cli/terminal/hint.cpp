#include "cli/terminal/hint.hpp"

#include <algorithm>
#include <array>

namespace stoa::cli {
namespace {

bool looks_like_expression(std::string_view snippet) {
  constexpr std::array signs{".*",  ".+",   "\\b",  "\\d",  "\\s", "\\w", "\\.",
                             "\\(", "[0-9", "[a-z", "[A-Z", "]+",  "]{"};
  const bool alternatives =
      snippet.find('|') != std::string_view::npos && snippet.find(' ') == std::string_view::npos;
  return alternatives || snippet.starts_with('^') || snippet.ends_with('$') ||
         std::ranges::any_of(signs,
                             [&](const char* sign) { return snippet.find(sign) != std::string_view::npos; });
}

bool is_narrowed(const git::Scope& scope) {
  return !scope.revisions.empty() || !scope.authors.empty() || scope.since || scope.until || scope.no_walk ||
         scope.first_parent;
}

std::string_view next_step(const git::Query& query, const git::Status& status) {
  const Pattern& pattern = query.pattern;
  const std::string& snippet = pattern.snippets.front();
  const bool literal = pattern.syntax == Pattern::Syntax::literal;
  const auto is_letter = [](unsigned char byte) {
    return byte >= 0x80 || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
  };
  if (!status.up_to_date) return "try again without --no-update";
  if (literal && looks_like_expression(snippet))
    return "snippets are literal, so add -E for a regular expression";
  if (!query.scope.pathspecs.empty()) return "try without the paths, as a file may have had another name";
  if (is_narrowed(query.scope)) return "try without revisions and filters, to search every commit";
  if (status.shallow) return "this clone is shallow, and `git fetch --unshallow` gets the rest";
  if (pattern.whole_words) return "try without -w";
  if (pattern.exact) return "try without --exact";
  if (literal && snippet.find_first_of(" \t\n") != std::string::npos) return "try --ignore-space";
  if (!pattern.ignore_case && std::ranges::any_of(snippet, is_letter)) return "try -i to ignore case";
  if (literal && snippet.size() >= 8) return "try --fuzzy 1 to allow a typing error";
  if (!query.scope.reflog) return "try --reflog for older stashes and lost commits";
  if (!query.binary && status.unsearched.binary > 0) return "try -a to search binary files too";
  return "try a shorter snippet";
}

}  // namespace

std::string hint_for(const git::Query& query, const git::Status& status) {
  return std::string("no match; ").append(next_step(query, status));
}

}  // namespace stoa::cli
