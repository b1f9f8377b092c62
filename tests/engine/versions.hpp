// Families of related strings, and forests built from them.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include <stoa/builder.hpp>
#include <stoa/census.hpp>
#include <stoa/search.hpp>

#include "base/ids.hpp"

namespace stoa::test {

constexpr VersionId first_id{0};
constexpr VersionId second_id{1};

/// A string whose runs name earlier strings by their place in the list.
struct Drafted {
  std::string text;
  Alignment alignment;
};
using Drafts = std::vector<Drafted>;

/// Each string is spliced from up to three earlier ones and new pieces, with moves and repeats.
Drafts random_drafts(std::mt19937& random, const std::vector<std::string>& pieces, std::size_t count);

/// Returns strings of about 12 kB, each of which has so many runs from the two before it.
Drafts edited_all_over(std::mt19937& random, std::size_t versions, std::size_t runs);
/// Returns up to `longest` bytes of one of the strings.
std::string random_part(std::mt19937& random, const Drafts& drafts, std::size_t longest);

struct Way {
  BuildOptions options;
  std::size_t flush_every = 0;  ///< Unless 0, a segment ends after this many versions.
  bool realigns = false;        ///< Takes the aligner's runs in place of the drafted ones.
  bool updates = false;         ///< Each of those segments comes in a batch of its own.
};

Way random_way(std::mt19937& random);

/// A version's label is its place in the list.
SegmentSet build_segments(const Drafts& drafts, const Way& way);
Batch::Sink into(SegmentSet& segments);

/// For each label with matches, a line for each with its place, line, column and excerpt.
using Report = std::map<Label, std::vector<std::string>>;
Report searched(const SegmentSet& segments, const Matcher& matcher, bool scan = false);
/// The same by a census.
Report census_report(const SegmentSet& segments, const Matcher& matcher, unsigned threads, bool scan);
Report report_of(const SegmentSet& segments, const Census& census);
/// By running the matcher on every whole string.
Report expected(const Drafts& drafts, const Matcher& matcher);

std::string random_string(std::mt19937& random, std::string_view letters, std::size_t size);

}  // namespace stoa::test
