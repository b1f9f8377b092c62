// The ways to read a blob, as UTF-8 or decoded, and the occurrences that they give.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <stoa/search.hpp>

#include "gitbridge/search/results.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

/// Returns the engine's hits as occurrences. Their lines must be valid UTF-8.
Occurrences as_they_are(std::vector<Hit>&& hits);

/// One way to read a blob.
struct Reading {
  enum class Kind {
    utf8_lines,   ///< Its own bytes, in the lines that are valid UTF-8.
    other_lines,  ///< Its own bytes in the other lines, which are shown decoded.
    all_bytes,    ///< Its own bytes, all shown decoded.
    decoded,      ///< Its decoded text.
  };

  Kind kind = Kind::utf8_lines;
  std::shared_ptr<const Decoded> decoded;
};

/// Returns the ways to read a blob that may be in an encoding, the likeliest first. If `exact`, only bytes
/// are compared.
std::vector<Reading> readings_of(std::string_view blob, const Encoding& encoding, bool exact);

/// Returns the matches of all readings, of which there must be at least one, sorted by offset. Unless matches
/// may overlap, they compete, and the earlier reading wins.
Occurrences hits_in_readings(std::string_view blob, std::span<const Reading> readings, const Matcher& matcher,
                             Quota quota, bool overlapping);

/// Returns a line of UTF-8 without its line end, and cut to the length that is shown.
std::string cut_line(std::string_view line);

/// Returns all lines of a blob, each as its likeliest reading shows it.
std::vector<TextLine> lines_in(std::string_view blob, std::span<const Reading> readings);

}  // namespace stoa::git
