#include "gitbridge/search/readings.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/utf8.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {
namespace {

Occurrence occurrence_of(Hit&& hit) {
  const MatchDetails& details = *hit.details;
  const auto size = static_cast<Offset>(details.excerpt.size());
  return {.offset = hit.offset,
          .length = details.length,
          .line = hit.line + 1,
          .column = details.column + 1,
          .errors = details.errors,
          .text = details.excerpt,
          .text_offset = hit.offset - details.excerpt_before,
          .match_begin = std::min(size, details.excerpt_before),
          .match_end = std::min(size, details.excerpt_before + details.length),
          .details = std::move(hit.details)};
}

/// Turns a match in the decoded text into one in the blob's own bytes.
Match in_source(Match match, const Decoded& decoded) {
  const Offset end = decoded.source_offset(match.offset + match.length);
  match.offset = decoded.source_offset(match.offset);
  match.length = end - match.offset;
  return match;
}

/// Returns the occurrences for matches in the blob's own bytes, with their lines from its decoded text.
Occurrences shown_decoded(const std::vector<Match>& matches, const Decoded& decoded) {
  std::vector<Match> in_text = matches;
  for (Match& match : in_text) {
    const Offset end = decoded.text_offset(match.offset + match.length);
    match.offset = decoded.text_offset(match.offset);
    match.length = end - match.offset;
  }
  Occurrences shown;
  shown.reserve(matches.size());
  for (Hit& hit : hits_at(decoded.text, in_text)) {
    const Match& match = matches[shown.size()];
    Occurrence& occurrence = shown.emplace_back(occurrence_of(std::move(hit)));
    occurrence.offset = match.offset;
    occurrence.length = match.length;
    occurrence.text_offset = decoded.source_offset(occurrence.text_offset);
  }
  return shown;
}

/// Erases the matches that repeat one of `better`, or overlap one if they may not. Both are sorted.
void erase_beaten(std::vector<Match>& matches, const std::vector<Match>& better, bool overlapping) {
  const auto bounds = [](const Match& match) { return std::pair(match.offset, match.length); };
  std::erase_if(matches, [&](const Match& match) {
    if (std::ranges::binary_search(better, bounds(match), {}, bounds)) return true;
    if (overlapping) return false;
    const auto rival = std::ranges::upper_bound(better, match.offset, {},
                                                [](const Match& kept) { return kept.offset + kept.length; });
    return rival != better.end() && rival->offset < match.offset + match.length;
  });
}

/// Returns the line that starts there, with its LF.
std::string_view line_from(std::string_view text, std::size_t start) {
  return text.substr(start, std::min(text.find('\n', start), text.size() - 1) + 1 - start);
}

/// Keeps the sorted matches that start on a line that is valid UTF-8, or else the others.
void keep_by_line(std::vector<Match>& matches, std::string_view blob, bool utf8_lines) {
  std::size_t end = 0;
  bool is_valid = true;
  std::erase_if(matches, [&](const Match& match) {
    if (match.offset >= end && match.offset < blob.size()) {
      const std::size_t start = blob.substr(0, match.offset).rfind('\n') + 1;
      const std::string_view line = line_from(blob, start);
      is_valid = utf8::is_valid(line);
      end = start + line.size();
    }
    return is_valid != utf8_lines;
  });
}

}  // namespace

Occurrences as_they_are(std::vector<Hit>&& hits) {
  Occurrences same;
  same.reserve(hits.size());
  for (Hit& hit : hits) same.push_back(occurrence_of(std::move(hit)));
  return same;
}

std::vector<Reading> readings_of(std::string_view blob, const Encoding& encoding, bool exact) {
  using enum Reading::Kind;
  const auto decode = [&](const Encoding& with) {
    return std::make_shared<const Decoded>(with.decode(blob));
  };
  if (has_utf16_mark(blob)) return {{exact ? all_bytes : decoded, decode(Encoding::of_utf16(blob))}};
  const bool is_valid = utf8::is_valid(blob);
  const bool is_ascii = utf8::ascii_prefix(blob) == blob.size();
  const bool is_guess = encoding == Encoding::guessed();
  // Valid UTF-8 is only that unless an encoding is named, and ASCII unless that encoding shifts within it.
  if ((is_valid && is_guess) ||
      (is_ascii && blob.find_first_of(encoding.shift_bytes()) == std::string_view::npos))
    return {{utf8_lines}};

  const std::shared_ptr<const Decoded> named = decode(encoding);
  const bool fits = is_clean(*named);
  // Text that is valid UTF-8, and not valid in the named encoding, is not in that encoding.
  if (is_valid && !fits) return {{utf8_lines}};
  std::vector<Reading> readings = {{utf8_lines}, {decoded, named}, {other_lines, named}};
  // Lines of a multi-byte encoding often pass for UTF-8, and those of a single-byte one hardly ever.
  if (fits && !encoding.is_single_byte() && (!is_valid || (is_ascii && encoding.keeps_printable_ascii()))) {
    readings = {{exact ? all_bytes : decoded, named}, {utf8_lines}, {other_lines, named}};
  } else if (!is_guess && !is_valid && is_mostly_utf8(blob)) {
    // This is more likely UTF-8 with some damage, so the named encoding gets the last word only.
    readings = {{utf8_lines}, {other_lines, decode(Encoding::guessed())}, {decoded, named}};
  }
  if (const std::optional<Encoding> alternative = encoding.alternative())
    readings.push_back({decoded, decode(*alternative)});
  if (exact) std::erase_if(readings, [](const Reading& reading) { return reading.kind == decoded; });
  return readings;
}

Occurrences hits_in_readings(std::string_view blob, std::span<const Reading> readings, const Matcher& matcher,
                             Quota quota, bool overlapping) {
  assert(!readings.empty());
  // Two readings can find the same match. So where matches are counted, each must list all of its own.
  const Quota in_each = quota.counts_rest && readings.size() > 1 ? Quota() : quota;
  std::vector<std::vector<Match>> found;
  for (const Reading& reading : readings) {
    const bool is_decoded = reading.kind == Reading::Kind::decoded;
    std::vector<Match> matches = matches_in(is_decoded ? reading.decoded->text : blob, matcher, in_each);
    if (is_decoded) {
      for (Match& match : matches) match = in_source(match, *reading.decoded);
    } else if (reading.kind != Reading::Kind::all_bytes && readings.size() > 1) {
      keep_by_line(matches, blob, /*utf8_lines=*/reading.kind == Reading::Kind::utf8_lines);
    }
    for (const std::vector<Match>& better : found) erase_beaten(matches, better, overlapping);
    // A reading that lost nearly all of a million matches should not keep their room.
    matches.shrink_to_fit();
    found.push_back(std::move(matches));
  }
  Occurrences hits;
  for (std::size_t next = 0; next < readings.size(); ++next) {
    const std::vector<Match> matches =
        in_each.is_unlimited() ? within_quota(blob, std::move(found[next]), quota) : std::move(found[next]);
    Occurrences more = readings[next].decoded ? shown_decoded(matches, *readings[next].decoded)
                                              : as_they_are(hits_at(blob, matches));
    const auto earlier = static_cast<std::ptrdiff_t>(hits.size());
    std::ranges::move(more, std::back_inserter(hits));
    std::ranges::inplace_merge(hits, hits.begin() + earlier, {},
                               [](const Occurrence& hit) { return std::pair(hit.offset, hit.length); });
  }
  return hits;
}

std::string cut_line(std::string_view line) {
  if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
  std::size_t size = std::min<std::size_t>(line.size(), excerpt_bytes);
  while (size < line.size() && utf8::is_continuation(line[size])) ++size;
  return std::string(line.substr(0, size));
}

std::vector<TextLine> lines_in(std::string_view blob, std::span<const Reading> readings) {
  assert(!readings.empty());
  const bool prefers_utf8 = readings.front().kind == Reading::Kind::utf8_lines;
  // The lines are counted in the likeliest decoded reading, if there is any. Those that are valid UTF-8 may
  // still be shown as they are.
  const Decoded* decoded = readings[prefers_utf8 && readings.size() > 1 ? 1 : 0].decoded.get();
  const std::string_view text = decoded != nullptr ? decoded->text : blob;
  std::vector<TextLine> lines;
  for (Offset start = 0; start < text.size();) {
    const std::string_view line = line_from(text, start);
    const Offset offset = decoded != nullptr ? decoded->source_offset(start) : start;
    const bool stays = prefers_utf8 && offset < blob.size() && utf8::is_valid(line_from(blob, offset));
    lines.push_back({offset, cut_line(stays ? line_from(blob, offset) : line)});
    start += static_cast<Offset>(line.size());
  }
  return lines;
}

}  // namespace stoa::git
