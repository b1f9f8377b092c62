// Rewrites PCRE2's syntax as RE2's, for the prefilter alone. A dot stands for any unknown text there. At
// whatever is not listed here, nothing is known of the whole expression.
#include <array>

#include <re2/re2.h>

#include "engine/match/perl_expression.hpp"

namespace stoa {
namespace {

/// A piece of PCRE2's syntax, and what it becomes. An empty `becomes` keeps it.
struct PerlRule {
  const char* syntax;
  const char* becomes;
  const char* closes_with = nullptr;  ///< If it opens a group.
};

constexpr std::array<PerlRule, 14> perl_rules{{
    {R"(\\Q.*?(?:\\E|$))", ""},
    {R"(\\(?:[tnrfa]|x[[:xdigit:]]{2}|x\{[[:xdigit:]]+\}|[[:punct:] ]))", ""},
    {R"(\\[bBAZzGK])", "(?:)"},
    {R"(\\(?:[dDsSwWhHvVRX]|[pP](?:\{[^}]*\}|\w)|[1-9]\d*|g-?\d+|[gk](?:\{[^}]*\}|<[^>]*>|'[^']*')))", "."},
    {R"(\[\^?\]?(?:\[:\^?[a-z]+:\]|\\[^QEc]|[^\]\\\[])*\])", "."},
    {R"(\(\?<?=)", "(?:.(?:", ").)"},
    {R"(\(\?<?!)", "(?:(?:", ")?)"},
    {R"(\(\?(?:[>|]|P?<\w+>|'\w+'))", "(?:", ")"},
    {R"(\(\?[ims]*(?:-[ims]+)?:)", "", ")"},
    {R"(\(\?[ims]*(?:-[ims]+)?\))", ""},
    {R"(\(\?P=\w+\))", "."},
    {R"(\()", "(?:", ")"},
    {R"(\{(?:0|[1-9]\d*)(?:,(?:0|[1-9]\d*)?)?\})", ""},
    {R"([^\\\[({)])", ""},
}};

/// An empty class of PCRE2's would be read to its first ], which belongs to it.
bool is_misread(std::string_view piece, std::string_view rest) {
  return piece == "[]" || piece == "[^]" || (piece == "(" && rest.find_first_of("?*") == 0);
}

}  // namespace

std::string outline_of_perl(std::string_view source) {
  std::vector<std::unique_ptr<RE2>> programs;
  programs.reserve(perl_rules.size());
  for (const PerlRule& rule : perl_rules)
    programs.push_back(std::make_unique<RE2>("(?s)(" + std::string(rule.syntax) + ')'));
  std::string outline;
  std::vector<const char*> closers;
  for (re2::StringPiece rest(source.data(), source.size()); !rest.empty();) {
    if (rest[0] == ')' && !closers.empty()) {
      outline += closers.back();
      closers.pop_back();
      rest.remove_prefix(1);
      continue;
    }
    std::string piece;
    std::size_t number = 0;
    while (number < programs.size() && !RE2::Consume(&rest, *programs[number], &piece)) ++number;
    if (number == programs.size() || is_misread(piece, {rest.data(), rest.size()})) return ".";
    const PerlRule& rule = perl_rules[number];
    outline += *rule.becomes != '\0' ? rule.becomes : piece;
    if (rule.closes_with != nullptr) closers.push_back(rule.closes_with);
  }
  return outline;
}

}  // namespace stoa
