#include "gitbridge/search/blob_search.hpp"

#include <algorithm>
#include <utility>

#include <stoa/prefilter.hpp>

#include "base/sorting.hpp"
#include "base/utf8.hpp"
#include "base/workers.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/search/foreign_versions.hpp"

namespace stoa::git {
namespace {

bool is_ascii(std::string_view text) { return utf8::ascii_prefix(text) == text.size(); }

bool is_plain_ascii(const Pattern& pattern) {
  return pattern.syntax == Pattern::Syntax::literal && !pattern.whole_words &&
         std::ranges::all_of(pattern.snippets, is_ascii);
}

/// Returns whether `prefilter` is `wider` with some spellings left out, so that it has no other candidates.
bool narrows(const Prefilter& prefilter, const Prefilter& wider) {
  const auto narrows_step = [](const Step& step, const Step& other) {
    return step.repeats == other.repeats &&
           std::ranges::all_of(step.spellings, [&](const std::string& spelling) {
             return std::ranges::find(other.spellings, spelling) != other.spellings.end();
           });
  };
  return prefilter.kind == wider.kind && std::ranges::equal(prefilter.steps, wider.steps, narrows_step) &&
         std::ranges::equal(prefilter.parts, wider.parts, narrows);
}

}  // namespace

/// Hears the engine's matches of the blobs' own bytes.
class BlobSearch::FirstPass : public HitSink {
 public:
  /// `left_out` is sorted.
  FirstPass(BlobSearch& search, const BlobSink& sink, std::span<const VersionId> left_out)
      : search_(search), sink_(sink), left_out_(left_out) {}

  Quota quota() const override { return sink_.quota; }

  bool wants(VersionId version) override {
    if (std::ranges::binary_search(left_out_, version)) return false;
    blob_ = BlobId{search_.snapshot_.segments.label_of(version)};
    use_ = search_.use_of(search_.state_of(blob_));
    if (use_ == Use::none || !search_.admits(blob_) || !sink_.wants(blob_)) return false;
    if (use_ != Use::after_decoding) return true;
    put_off.push_back(version);
    return false;
  }

  bool take(VersionId /*version*/, std::vector<Hit>&& hits) override {
    const bool is_utf16 = search_.state_of(blob_).kind() == BlobKind::utf16;
    if (use_ == Use::as_they_are ||
        (!is_utf16 && std::ranges::all_of(hits, [](const Hit& hit) { return is_readable(*hit.details); })))
      return sink_.take({blob_}, as_they_are(std::move(hits)));
    return search_.report_whole(blob_, sink_);
  }

  void charge(std::size_t bytes) override { search_.detail_bytes_ += bytes; }

  std::vector<VersionId> put_off;  ///< Legacy versions that hold a candidate, and must be decoded.

 private:
  BlobSearch& search_;
  const BlobSink& sink_;
  std::span<const VersionId> left_out_;
  BlobId blob_{};
  Use use_{};
};

BlobSearch::Use BlobSearch::use_of(BlobState blob) const {
  if (!covers(blob)) return Use::none;
  if (blob.kind() == BlobKind::utf16) return exact_ ? Use::if_readable : Use::none;
  if (blob.kind() == BlobKind::legacy) return exact_ || plain_ascii_ ? Use::if_readable : Use::after_decoding;
  return Use::as_they_are;
}

bool BlobSearch::is_readable(const MatchDetails& details) {
  return details.utf8_line && is_ascii(details.excerpt);
}

BlobSearch::BlobSearch(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher)
    : scoped_(scoped),
      snapshot_(scoped.snapshot()),
      matcher_(matcher),
      exact_(query.pattern.exact),
      binary_(query.binary),
      plain_ascii_(is_plain_ascii(query.pattern)),
      threads_(std::min(usable_cores(), limits::searching_threads)),
      searcher_(snapshot_.segments, threads_),
      encodings_(scoped, searcher_, query.encoding),
      reader_(scoped, query, matcher, searcher_, encodings_),
      prefilter_(matcher.prefilter()),
      candidates_(searcher_.look_up(prefilter_)) {
  if (query.all_match) admit_only_full_matches(query);
}

// The rarest alternative goes first, and each later one reads only the blobs that are left.
void BlobSearch::admit_only_full_matches(const Query& query) {
  struct Alternative {
    std::uint64_t candidates;
    Query query;
    std::unique_ptr<Matcher> matcher;
  };
  std::vector<Alternative> alternatives;
  for (Pattern& pattern : alternatives_of(query.pattern)) {
    std::unique_ptr<Matcher> matcher = compile(pattern);
    const std::uint64_t count = searcher_.look_up(matcher->prefilter()).count;
    alternatives.push_back({count, {std::move(pattern), query.encoding, query.binary}, std::move(matcher)});
  }
  if (alternatives.size() < 2) return;
  std::ranges::sort(alternatives, {}, &Alternative::candidates);
  for (const Alternative& alternative : alternatives) {
    std::vector<BlobId> left;
    BlobSearch(scoped_, alternative.query, *alternative.matcher)
        .run({[&](BlobId blob) { return admits(blob) && may_matter(blob); },
              [&](const BlobReading& reading, Occurrences&&) {
                left.push_back(reading.blob);
                return true;
              },
              Quota::one_match()});
    sort_distinct(left);
    admitted_ = std::move(left);
    if (admitted_->empty()) break;
  }
  // If no blob is left, the search itself need not look at any candidate.
  if (!admitted_->empty()) return;
  prefilter_ = any_of({});
  candidates_ = searcher_.look_up(prefilter_);
}

bool BlobSearch::run_sample(const BlobSink& sink) {
  FirstPass pass(*this, sink, {});
  return searcher_.search_sample(matcher_, candidates_, pass);
}

std::vector<VersionId> BlobSearch::versions_to_decode() {
  std::vector<VersionId> versions;
  if (exact_) return versions;
  const auto add = [&](const std::vector<VersionId>& more, BlobKind kind) {
    std::ranges::copy_if(more, std::back_inserter(versions), [&](VersionId version) {
      return state_of(BlobId{snapshot_.segments.label_of(version)}).kind() == kind;
    });
  };
  const auto add_for = [&](const Encoding& encoding) {
    // A named encoding also applies to files that happen to be valid UTF-8.
    if (encoding != Encoding::guessed())
      add(versions_matching_in(encoding, searcher_, matcher_), BlobKind::utf8);
    if (!snapshot_.state.has(BlobKind::legacy)) return;
    const Prefilter encoded = encoding.encode(prefilter_);
    // The first pass puts off the legacy versions that hold a candidate. That is not enough if the encoding
    // spells the pattern in a new way, if the pass keeps them for being plain ASCII, or if it scans, which
    // names only the versions whose own bytes match.
    if (plain_ascii_ || searcher_.will_scan(matcher_, candidates_) || !narrows(encoded, prefilter_))
      add(searcher_.versions_with(encoded), BlobKind::legacy);
  };
  for (const Encoding& encoding : encodings_.all()) {
    if (plain_ascii_ && encoding.keeps_ascii()) continue;
    add_for(encoding);
    if (const std::optional<Encoding> alternative = encoding.alternative()) add_for(*alternative);
  }
  if (snapshot_.state.has(BlobKind::utf16))
    add(searcher_.versions_with(
            any_of({Encoding::utf16le().encode(prefilter_), Encoding::utf16be().encode(prefilter_)})),
        BlobKind::utf16);
  sort_distinct(versions);
  return versions;
}

bool BlobSearch::run(const BlobSink& sink) {
  std::vector<VersionId> decoded = versions_to_decode();
  FirstPass pass(*this, sink, decoded);
  if (!searcher_.search(matcher_, candidates_, pass)) return false;
  decoded.insert(decoded.end(), pass.put_off.begin(), pass.put_off.end());
  sort_distinct(decoded);
  const auto goes_on_after = [&](BlobId blob) { return !admits(blob) || report_whole(blob, sink); };
  for (const VersionId version : decoded) {
    if (!goes_on_after(BlobId{snapshot_.segments.label_of(version)})) return false;
  }
  return std::ranges::all_of(binary_blobs(), goes_on_after);
}

std::vector<BlobId> BlobSearch::binary_blobs() const {
  std::vector<BlobId> blobs;
  if (!binary_) return blobs;
  for (const OddBlob& odd : snapshot_.state.odd_blobs()) {
    if (odd.cause == OddBlob::Cause::binary) blobs.push_back(odd.blob);
  }
  return blobs;
}

bool BlobSearch::may_matter(BlobId blob) {
  if (!scoped_.is_in_sight(blob)) return false;
  if (state_of(blob).is_indexed()) return scoped_.may_have_held(blob);
  if (scoped_.holds({blob})) return true;
  // The default selection has all that the refs reach, so nothing outside it is ever asked about.
  return !scoped_.selection().is_everything() && scoped_.may_have_held(blob) &&
         reader_.is_in_repository(blob);
}

bool BlobSearch::report_whole(BlobId blob, const BlobSink& sink) {
  if (!covers(blob) || !sink.wants(blob)) return true;
  const std::shared_ptr<const Text> text = reader_.text_of(blob);
  for (const auto& [reading, encoding] : encodings_.of(blob)) {
    Occurrences hits = reader_.hits_in(text->bytes(), encoding, sink.quota);
    for (const Occurrence& hit : hits) detail_bytes_ += sizeof(MatchDetails) + hit.details->excerpt.size();
    if (!hits.empty() && !sink.take(reading, std::move(hits))) return false;
  }
  return true;
}

}  // namespace stoa::git
