#include <algorithm>

#include <stoa/error.hpp>
#include <stoa/matcher.hpp>

#include "engine/match/matchers.hpp"

namespace stoa {
namespace {

constexpr std::size_t largest_snippet = std::size_t{1} << 20;
/// An automaton takes about 20 bytes for each byte of the snippets, and their prefilter about 70.
constexpr std::size_t largest_total = std::size_t{8} << 20;

void check_sizes(const std::vector<std::string>& snippets) {
  if (snippets.empty()) throw Error(ErrorCode::bad_pattern, "there is no snippet to search for");
  std::size_t total = 0;
  for (const std::string& snippet : snippets) {
    check_snippet(snippet);
    total += snippet.size();
  }
  if (total > largest_total) {
    throw Error(ErrorCode::limit, "the snippets have " + std::to_string(total) +
                                      " bytes together, and the limit is 8 MiB; search for fewer at a time");
  }
}

}  // namespace

void check_snippet(std::string_view snippet) {
  if (snippet.empty())
    throw Error(ErrorCode::bad_pattern, "the snippet is empty; give the text to search for");
  if (snippet.size() > largest_snippet) {
    throw Error(ErrorCode::limit, "the snippet has " + std::to_string(snippet.size()) +
                                      " bytes, and the limit is 1 MiB; search for a part of it");
  }
}

std::unique_ptr<Matcher> compile(const Pattern& pattern) {
  check_sizes(pattern.snippets);
  if (std::ranges::any_of(pattern.terms, [](const Pattern::Term& term) { return term.joins || term.denied; }))
    return terms_matcher(pattern);
  if (pattern.syntax == Pattern::Syntax::regex) return regex_matcher(pattern);
  if (pattern.syntax == Pattern::Syntax::fuzzy) return fuzzy_matcher(pattern);
  return literal_matcher(pattern);
}

}  // namespace stoa
