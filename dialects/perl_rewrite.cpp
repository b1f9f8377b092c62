#include "dialects/perl_rewrite.hpp"

#include <algorithm>
#include <utility>

#include "base/unicode.hpp"

namespace stoa {
namespace {

/// Returns the index of the token that closes the group which opens at `open`.
std::size_t end_of_group(std::span<const RegexToken> tokens, std::size_t open) {
  std::size_t at = open + 1;
  for (std::size_t depth = 1; at + 1 < tokens.size(); ++at) {
    if (tokens[at].kind == RegexToken::Kind::open) ++depth;
    if (tokens[at].kind == RegexToken::Kind::close && --depth == 0) break;
  }
  return at;
}

/// Returns one token in place of a whole lookbehind: `(?<=a\n)` becomes `(?=(?|(?<=a\n)|(?<=a\r\n)))`. The
/// `(?|` gives the groups of both copies the same numbers.
RegexToken doubled_lookbehind(std::span<const RegexToken> group) {
  std::string with_lf;
  std::string with_crlf;
  for (const RegexToken& token : group.subspan(1)) {
    with_lf += token.source;
    with_crlf += token.matches_only_bare_line_feed() ? R"((?:\r\n))" : token.source;
  }
  const std::string opening = group.front().is_negative ? "(?!" : "(?=";
  return {.kind = RegexToken::Kind::assertion,
          .source = opening + "(?|(?<=" + with_lf + "|(?<=" + with_crlf + "))"};
}

/// The assertions for the two ends of a whole word.
struct WordEdges {
  std::string start;
  std::string end;
};

WordEdges word_edges() {
  const std::string word = R"([\pL\pM\p{Nd}_])";
  const std::string unspaced = '[' + unspaced_ranges() + ']';
  const std::string scripts_meet =
      "(?<=" + unspaced + ")(?!" + unspaced + ")|(?<!" + unspaced + ")(?=" + unspaced + ')';
  return {"(?:(?<!" + word + ")|" + scripts_meet + ')', "(?:(?!" + word + ")|" + scripts_meet + ')'};
}

/// Returns an assertion that is not tested within a call, where the match neither starts nor ends.
std::string outside_calls(const std::string& assertion) { return "(?(R0)|" + assertion + ')'; }

}  // namespace

void respect_cut_edges(std::vector<RegexToken>& tokens) {
  for (RegexToken& token : tokens) {
    if (token.kind != RegexToken::Kind::assertion) continue;
    if (token.source == "\\A") token.source = "(?-m:^)";
    if (token.source == "\\Z") token.source = "(?-m:$)";
    if (token.source == "\\z") token.source = "(?-m:\\z$)";
  }
}

void guard_alternatives(std::vector<RegexToken>& tokens) {
  // No loop can follow the alternatives of the whole expression, so those need no guard.
  std::vector<bool> lacks_guard{false};
  for (RegexToken& token : tokens) {
    if (token.kind == RegexToken::Kind::open) lacks_guard.push_back(true);
    if (token.kind == RegexToken::Kind::close) lacks_guard.pop_back();
    if (token.kind == RegexToken::Kind::bar && lacks_guard.back()) {
      token.source = "(?=)|";
      lacks_guard.back() = false;
    }
  }
}

void accept_crlf(std::vector<RegexToken>& tokens, Lookbehinds lookbehinds) {
  for (RegexToken& token : tokens) {
    if (token.source != "$" && token.source != "\\Z") continue;
    const std::string end = token.source == "$" ? "$" : "(?-m:$)";
    token.source = "(?:" + end + R"(|(?=\r(?=\n))" + end + "))";
  }
  std::vector<RegexToken> changed;
  for (std::size_t at = 0; at < tokens.size();) {
    if (tokens[at].group != RegexToken::Group::lookbehind) {
      changed.push_back(tokens[at]);
      if (tokens[at].matches_only_bare_line_feed())
        changed.back().source = R"((?:\r\n|)" + tokens[at].source + ')';
      ++at;
      continue;
    }
    const auto group = std::span<const RegexToken>(tokens).subspan(at, end_of_group(tokens, at) + 1 - at);
    if (lookbehinds == Lookbehinds::doubled &&
        std::ranges::any_of(group, &RegexToken::matches_only_bare_line_feed)) {
      changed.push_back(doubled_lookbehind(group));
    } else {
      changed.insert(changed.end(), group.begin(), group.end());
    }
    at += group.size();
  }
  tokens = std::move(changed);
}

std::string source_for_whole_words(std::span<const RegexToken> tokens) {
  using Kind = RegexToken::Kind;
  const WordEdges edges = word_edges();
  std::string settings;
  std::string body;
  std::size_t lookaround_end = 0;  // Of the last lookaround that lies within no other.
  bool calls_itself = false;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const RegexToken& token = tokens[at];
    const bool looks_around =
        token.group == RegexToken::Group::lookahead || token.group == RegexToken::Group::lookbehind;
    if (looks_around && at >= lookaround_end) lookaround_end = end_of_group(tokens, at);
    calls_itself |= token.kind == Kind::recursion;
    if (token.kind == Kind::setting) {
      settings += token.source;
    } else if (token.kind == Kind::accept && at >= lookaround_end) {
      // The match ends here, and never comes to the edge after the body.
      body += "(?:" + outside_calls(edges.end) + token.source + ')';
    } else {
      body += token.source;
    }
  }
  // A condition at the start keeps PCRE2 from looking for the first character, so it is added only if needed.
  if (calls_itself)
    return settings + outside_calls(edges.start) + "(?:" + body + ')' + outside_calls(edges.end);
  return settings + edges.start + "(?:" + body + ')' + edges.end;
}

}  // namespace stoa
