// What every Matcher promises, checked the slow way.
#pragma once

#include <algorithm>
#include <random>
#include <span>
#include <string>
#include <vector>

#include <doctest/doctest.h>
#include <stoa/error.hpp>
#include <stoa/matcher.hpp>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/search/verdict.hpp"

namespace stoa::test {

/// From `fewest` to `most` of the pieces in a row.
inline std::string random_text(std::mt19937& random, const std::vector<std::string>& pieces,
                               std::size_t fewest, std::size_t most) {
  std::string text;
  for (auto left = fewest + random() % (most - fewest + 1); left > 0; --left)
    text += pieces[random() % pieces.size()];
  return text;
}

inline bool starts_with_steps(std::string_view text, std::span<const Step> steps) {
  if (steps.empty()) return true;
  if (steps[0].repeats && starts_with_steps(text, steps.subspan(1))) return true;
  return std::ranges::any_of(steps[0].spellings, [&](const std::string& spelling) {
    return text.starts_with(spelling) &&
           starts_with_steps(text.substr(spelling.size()), steps.subspan(steps[0].repeats ? 0 : 1));
  });
}

/// Whether `text` contains what the prefilter asks for.
inline bool holds(const Prefilter& prefilter, std::string_view text) {
  const auto in_text = [&](const Prefilter& part) { return holds(part, text); };
  if (prefilter.kind == Prefilter::Kind::all_of) return std::ranges::all_of(prefilter.parts, in_text);
  if (prefilter.kind == Prefilter::Kind::any_of) return std::ranges::any_of(prefilter.parts, in_text);
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (starts_with_steps(text.substr(at), prefilter.steps)) return true;
  }
  return false;
}

/// Such as "0+3 5+2~1": offsets, lengths and any errors.
inline std::string shown(std::vector<Match> matches) {
  std::sort(matches.begin(), matches.end());
  std::string text;
  for (const Match& match : matches) {
    if (!text.empty()) text += ' ';
    text += std::to_string(match.offset) + '+' + std::to_string(match.length);
    if (match.errors > 0) text += '~' + std::to_string(match.errors);
  }
  return text;
}

/// What the matcher finds in one line and its reach, as far as that touches the line.
inline std::vector<Match> matches_around(const Matcher& matcher, std::string_view text,
                                         std::size_t line_begin, std::size_t line_end) {
  const auto solid = [&](std::size_t from, std::size_t to) {
    std::size_t bytes = 0;
    for (const char32_t code : utf8::decode_all(text.substr(from, to - from)))
      bytes += is_space(code) ? 0 : utf8::encode(code).size();
    return bytes;
  };
  const Reach reach = matcher.reach();
  std::size_t begin = line_begin;
  for (std::size_t n = 0; begin > 0 && (n < reach.lines || solid(begin, line_begin) < reach.solid_bytes);
       ++n) {
    begin = text.substr(0, begin - 1).rfind('\n') + 1;
  }
  std::size_t end = line_end;
  for (std::size_t n = 0; end < text.size() && (n < reach.lines || solid(line_end, end) < reach.solid_bytes);
       ++n) {
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  }
  std::vector<Match> matches = contenders_in(text.substr(begin, end - begin), matcher, {});
  for (Match& match : matches) match.offset += static_cast<Offset>(begin);
  std::erase_if(matches, [&](const Match& match) {
    return match.length > 0 && (match.offset >= line_end || match.offset + match.length <= line_begin);
  });
  return matches;
}

/// The matches in a text, after choose(). Requires that each holds the prefilter, and that each line gives
/// just those that touch it, when only its reach is searched.
inline std::vector<Match> checked_matches(const Matcher& matcher, std::string_view text) {
  std::vector<Match> matches = contenders_in(text, matcher, {});
  const Prefilter prefilter = matcher.prefilter();
  for (const Match& match : matches) REQUIRE(holds(prefilter, text.substr(match.offset, match.length)));

  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    end = std::min(text.find('\n', begin), text.size() - 1) + 1;
    const std::size_t last_place = text[end - 1] == '\n' ? end - 1 : end;
    std::vector<Match> touching = matches;
    std::erase_if(touching, [&](const Match& match) {
      return match.offset > last_place || match.offset + std::max<Offset>(match.length, 1) <= begin;
    });
    REQUIRE(shown(matches_around(matcher, text, begin, end)) == shown(touching));
  }
  matcher.choose(matches);
  return matches;
}

inline std::string search(const Pattern& pattern, std::string_view text) {
  return shown(checked_matches(*compile(pattern), text));
}

/// The code and message with which compile() refuses.
inline std::string refusal(const Pattern& pattern) {
  try {
    compile(pattern);
  } catch (const Error& error) {
    return std::string(name_of(error.code())) + ": " + error.what();
  }
  return "none";
}

}  // namespace stoa::test
