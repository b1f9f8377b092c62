#include "gitbridge/search/foreign_versions.hpp"

#include <stoa/prefilter.hpp>

#include "base/utf8.hpp"

namespace stoa::git {
namespace {

/// Finds what another matcher does in lines that are decoded first, unless they are ASCII.
class DecodingMatcher final : public Matcher {
 public:
  DecodingMatcher(const Matcher& inner, const Encoding& encoding) : inner_(inner), encoding_(encoding) {}

  Prefilter prefilter() const override { return encoding_.encode(inner_.prefilter()); }
  // No encoding takes more than twice the bytes of UTF-8 for a character, and the rest is for its wide
  // spaces.
  Reach reach() const override { return {inner_.reach().lines, 4 * inner_.reach().solid_bytes}; }

  void find(std::string_view lines, MatchList& matches) const override {
    if (utf8::ascii_prefix(lines) == lines.size()) return;
    const Decoded decoded = encoding_.decode(lines);
    for (const Match& match : contenders_in(decoded.text, inner_, Quota::one_match())) {
      const Offset begin = decoded.source_offset(match.offset);
      const Offset end = decoded.source_offset(match.offset + match.length);
      const std::size_t line = lines.substr(0, begin).rfind('\n') + 1;
      const std::string_view touched =
          lines.substr(line, lines.find('\n', end > begin ? end - 1 : end) - line);
      if (utf8::ascii_prefix(touched) < touched.size()) matches.add({begin, end - begin});
    }
  }

 private:
  const Matcher& inner_;
  const Encoding& encoding_;
};

class VersionList final : public HitSink {
 public:
  Quota quota() const override { return Quota::one_match(); }
  bool take(VersionId version, std::vector<Hit>&& /*hits*/) override {
    versions.push_back(version);
    return true;
  }

  std::vector<VersionId> versions;
};

}  // namespace

Prefilter shift_prefilter(const Encoding& encoding) {
  Step any_shift;
  for (const char byte : encoding.shift_bytes()) any_shift.spellings.emplace_back(1, byte);
  return text_prefilter({any_shift});
}

std::vector<VersionId> versions_matching_in(const Encoding& encoding, Searcher& searcher,
                                            const Matcher& matcher) {
  // After a shift, a line cannot be read without those before it.
  if (!encoding.keeps_ascii())
    return searcher.versions_with(all_of({encoding.encode(matcher.prefilter()), shift_prefilter(encoding)}));
  if (matcher.reach().kind != Reach::Kind::fixed)
    return searcher.versions_with(encoding.encode(matcher.prefilter()));
  const DecodingMatcher decoding(matcher, encoding);
  VersionList list;
  searcher.search(decoding, list);
  return std::move(list.versions);
}

}  // namespace stoa::git
