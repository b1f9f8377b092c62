#include "gitbridge/query/blob_hit.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "engine/match/utf8.hpp"
#include "engine/sorting.hpp"
#include "engine/tunables.hpp"
#include "gitbridge/text/classify.hpp"

namespace stoa::git {
namespace {

auto key_of(const BlobHit& hit) { return std::tuple(hit.offset, hit.length, hit.finding->errors); }

/// Adds the hits that those already there leave room for. Both are sorted, and the result is.
void admit(BlobHits& hits, BlobHits more, bool overlapping) {
  if (!overlapping) {
    std::erase_if(more, [&](const BlobHit& hit) {
      const auto rival = std::ranges::upper_bound(
          hits, hit.offset, {}, [](const BlobHit& kept) { return kept.offset + kept.length; });
      return rival != hits.end() && rival->offset < hit.offset + hit.length;
    });
  }
  const auto kept = static_cast<std::ptrdiff_t>(hits.size());
  std::ranges::move(more, std::back_inserter(hits));
  std::ranges::inplace_merge(hits, hits.begin() + kept, {}, key_of);
  erase_repeats(hits, key_of);
}

BlobHits in_source(std::vector<Hit>&& hits, const Decoded& decoded) {
  BlobHits mapped;
  mapped.reserve(hits.size());
  for (Hit& hit : hits) {
    const Offset offset = decoded.source_offset(hit.offset);
    mapped.push_back({offset, decoded.source_offset(hit.offset + hit.finding->length) - offset, hit.line,
                      decoded.source_offset(hit.offset - hit.finding->excerpt_before),
                      std::move(hit.finding)});
  }
  return mapped;
}

/// Matches of the blob's own bytes, shown in its decoded text.
BlobHits shown_decoded(const std::vector<Hit>& raw_hits, const Decoded& decoded) {
  std::vector<Match> matches;
  for (const Hit& hit : raw_hits) {
    const Offset begin = decoded.text_offset(hit.offset);
    matches.push_back(
        {begin, decoded.text_offset(hit.offset + hit.finding->length) - begin, hit.finding->errors});
  }
  BlobHits shown = in_source(hits_at(decoded.text, matches), decoded);
  for (std::size_t next = 0; next < shown.size(); ++next) {
    shown[next].offset = raw_hits[next].offset;
    shown[next].length = raw_hits[next].finding->length;
  }
  return shown;
}

std::string cut_line(std::string_view line) {
  if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
  std::size_t size = std::min<std::size_t>(line.size(), tunables::excerpt_bytes);
  while (size < line.size() && utf8::is_continuation(line[size])) ++size;
  return std::string(line.substr(0, size));
}

std::string_view line_from(std::string_view text, std::size_t start) {
  return text.substr(start, std::min(text.find('\n', start), text.size() - 1) + 1 - start);
}

void drop_those_on_utf8_lines(BlobHits& hits, std::string_view blob) {
  std::vector<Stretch> other_lines;
  for (Offset start = 0; start < blob.size() && !hits.empty();) {
    const std::string_view line = line_from(blob, start);
    const auto end = static_cast<Offset>(start + line.size());
    // An empty match can stand at the very end.
    if (!utf8::is_valid(line)) other_lines.push_back({start, line.ends_with('\n') ? end : end + 1});
    start = end;
  }
  std::erase_if(hits, [&](const BlobHit& hit) {
    const auto line = std::ranges::upper_bound(other_lines, hit.offset, {}, &Stretch::end);
    return line == other_lines.end() || line->begin >= hit.offset + std::max<Offset>(hit.length, 1);
  });
}

}  // namespace

Occurrence BlobHit::occurrence() const {
  const auto size = static_cast<Offset>(finding->excerpt.size());
  return {offset,
          length,
          line + 1,
          finding->column + 1,
          finding->errors,
          finding->excerpt,
          excerpt_offset,
          std::min(size, finding->excerpt_before),
          std::min(size, finding->excerpt_before + finding->length),
          finding};
}

BlobHits as_they_are(std::vector<Hit>&& hits) {
  BlobHits same;
  same.reserve(hits.size());
  for (Hit& hit : hits) {
    same.push_back({hit.offset, hit.finding->length, hit.line, hit.offset - hit.finding->excerpt_before,
                    std::move(hit.finding)});
  }
  return same;
}

BlobHits hits_in_foreign(std::string_view blob, const Encoding& encoding, const Matcher& matcher,
                         Readings readings) {
  std::vector<Hit> readable = readings.bytes ? hits_in(blob, matcher) : std::vector<Hit>();
  const bool wide = has_utf16_mark(blob);
  const auto others = std::stable_partition(readable.begin(), readable.end(),
                                            [&](const Hit& hit) { return !wide && hit.finding->utf8_line; });
  const std::vector<Hit> unreadable(others, readable.end());
  readable.erase(others, readable.end());
  BlobHits hits = as_they_are(std::move(readable));
  if (unreadable.empty() && !readings.decoded) return hits;

  const Decoded decoded = encoding.decode(blob);
  BlobHits more = in_source(readings.decoded ? hits_in(decoded.text, matcher) : std::vector<Hit>(), decoded);
  if (readings.guessed) drop_those_on_utf8_lines(more, blob);
  admit(hits, std::move(more), readings.overlapping);
  admit(hits, shown_decoded(unreadable, decoded), readings.overlapping);
  return hits;
}

std::vector<TextLine> lines_in(std::string_view blob, const Encoding* encoding, bool mixed) {
  const Decoded decoded = encoding != nullptr ? encoding->decode(blob) : Decoded();
  const std::string_view text = encoding != nullptr ? decoded.text : blob;
  std::vector<TextLine> lines;
  for (Offset start = 0; start < text.size();) {
    const std::string_view line = line_from(text, start);
    const Offset offset = encoding != nullptr ? decoded.source_offset(start) : start;
    const bool stays = mixed && offset < blob.size() && utf8::is_valid(line_from(blob, offset));
    lines.push_back({offset, cut_line(stays ? line_from(blob, offset) : line)});
    start += static_cast<Offset>(line.size());
  }
  return lines;
}

}  // namespace stoa::git
