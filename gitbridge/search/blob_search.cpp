#include "gitbridge/search/blob_search.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>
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

bool denies_text(const Pattern& pattern) {
  const auto looks_for_absence = [](const std::string& snippet) {
    return snippet.find("(?!") != std::string::npos || snippet.find("(?<!") != std::string::npos;
  };
  return !pattern.exact && std::ranges::all_of(pattern.snippets, utf8::is_valid) &&
         (std::ranges::any_of(pattern.terms, &Pattern::Term::denied) ||
          (pattern.perl && std::ranges::any_of(pattern.snippets, looks_for_absence)));
}

/// Whether `prefilter` is `wider` with some spellings left out, so that it has no other candidates.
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
      overlapping_(query.pattern.syntax != Pattern::Syntax::regex && !matcher.chooses()),
      plain_ascii_(is_plain_ascii(query.pattern)),
      denies_text_(denies_text(query.pattern)),
      threads_(std::min(usable_cores(), limits::searching_threads)),
      searcher_(snapshot_.segments, threads_),
      encodings_(scoped, searcher_, query.encoding),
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
        .run({[&](BlobId blob) { return admits(blob) && scoped_.may_have_held(blob); },
              [&](const BlobReading& reading, BlobHits&&) {
                left.push_back(reading.blob);
                return true;
              },
              Quota::one_match()});
    sort_distinct(left);
    admitted_ = std::move(left);
    if (admitted_->empty()) break;
  }
  if (!admitted_->empty()) return;
  prefilter_ = any_of({});
  candidates_ = searcher_.look_up(prefilter_);
}

bool BlobSearch::run_sample(const BlobSink& sink) {
  FirstPass pass(*this, sink, {});
  return searcher_.search_sample(matcher_, candidates_, pass);
}

// Sorted. The legacy versions that the first pass puts off may be left out.
std::vector<VersionId> BlobSearch::versions_to_decode() {
  std::vector<VersionId> versions;
  if (exact_) return versions;
  const auto add = [&](const std::vector<VersionId>& more, BlobKind kind) {
    std::ranges::copy_if(more, std::back_inserter(versions), [&](VersionId version) {
      return state_of(BlobId{snapshot_.segments.label_of(version)}).kind() == kind;
    });
  };
  const auto add_for = [&](const Encoding& encoding) {
    if (encoding != Encoding::guessed())
      add(versions_matching_in(encoding, searcher_, matcher_), BlobKind::utf8);
    if (!snapshot_.state.has(BlobKind::legacy)) return;
    const Prefilter encoded = encoding.encode(prefilter_);
    // A scan names only the versions whose own bytes match.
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
  return report_whole(decoded, sink);
}

bool BlobSearch::report_whole(std::span<const VersionId> versions, const BlobSink& sink) {
  const auto goes_on_after = [&](BlobId blob) {
    return !covers(blob) || !admits(blob) || !sink.wants(blob) || report_whole(blob, sink);
  };
  for (const VersionId version : versions) {
    if (!goes_on_after(BlobId{snapshot_.segments.label_of(version)})) return false;
  }
  for (const OddBlob& odd : binary_ ? snapshot_.state.odd_blobs() : std::vector<OddBlob>()) {
    if (odd.cause == OddBlob::Cause::binary && !goes_on_after(odd.blob)) return false;
  }
  return true;
}

bool BlobSearch::report_whole(BlobId blob, const BlobSink& sink) {
  const std::shared_ptr<const Text> text = text_of(blob);
  for (const auto& [reading, encoding] : encodings_.of(blob)) {
    BlobHits hits = hits_in_readings(text->bytes(), readings_in(text->bytes(), encoding), matcher_,
                                     sink.quota, overlapping_);
    for (const BlobHit& hit : hits) detail_bytes_ += sizeof(MatchDetails) + hit.details->excerpt.size();
    if (!hits.empty() && !sink.take(reading, std::move(hits))) return false;
  }
  return true;
}

std::shared_ptr<const Text> BlobSearch::text_of(BlobId blob) {
  if (state_of(blob).is_indexed()) return searcher_.text(state_of(blob).version());
  if (!objects_) {
    rewrites_ = snapshot_.state.rewrites();
    objects_.emplace(scoped_.repository(), rewrites_);
  }
  const ObjectId name = snapshot_.history.name_of(blob);
  std::optional<Object> object = objects_->read(name, ObjectType::blob);
  if (!object)
    throw Error(ErrorCode::git,
                "binary blob " + name.hex() + " is no longer in the repository; run `git stoa gc`");
  return std::make_shared<const Text>(object->bytes, std::move(object->owner));
}

std::vector<Reading> BlobSearch::readings_in(std::string_view bytes, const Encoding& encoding) const {
  std::vector<Reading> readings = readings_of(bytes, encoding, exact_);
  for (Reading& reading : readings) {
    if (denies_text_ && reading.kind == Reading::Kind::other_lines) reading.kind = Reading::Kind::decoded;
  }
  return readings;
}

std::vector<Reading> BlobSearch::readings_at(BlobId blob, PathId path, std::string_view bytes) const {
  return readings_in(bytes, encodings_.at(blob, path));
}

bool BlobSearch::hits_in_parts(BlobId blob, PathId path, Quota quota,
                               const std::function<bool(BlobHits&&)>& take) {
  constexpr std::size_t part_bytes = 128 << 10;
  const std::shared_ptr<const Text> text = text_of(blob);
  const std::string_view bytes = text->bytes();
  const std::vector<Reading> readings = readings_at(blob, path, bytes);
  if (readings.back().decoded || !matcher_.reach().one_line() || matcher_.chooses())
    return take(hits_in_readings(bytes, readings, matcher_, quota, overlapping_));
  for (Offset begin = 0, end = 0; begin < text->size(); begin = end) {
    end = static_cast<Offset>(std::min(bytes.find('\n', begin + part_bytes), bytes.size() - 1) + 1);
    const std::string_view part = bytes.substr(begin, end - begin);
    std::vector<Hit> hits = hits_at(part, matches_in(part, matcher_, quota));
    const std::uint32_t line = text->line_at(begin);
    for (Hit& hit : hits) hit = {hit.offset + begin, hit.line + line, std::move(hit.details)};
    if (!take(as_they_are(std::move(hits)))) return false;
  }
  return true;
}

std::vector<TextLine> BlobSearch::lines_of(BlobId blob, PathId path) {
  const std::shared_ptr<const Text> text = text_of(blob);
  return lines_in(text->bytes(), readings_at(blob, path, text->bytes()));
}

std::vector<std::string> BlobSearch::matched_texts(BlobId blob, PathId path,
                                                   std::span<const Occurrence> occurrences) {
  std::vector<std::string> texts;
  std::shared_ptr<const Text> text;
  std::vector<Reading> readings;
  for (const Occurrence& match : occurrences) {
    if (match.match_end < match.text.size()) {
      texts.emplace_back(match.text.substr(match.match_begin, match.match_end - match.match_begin));
      continue;
    }
    if (!text) {
      text = text_of(blob);
      readings = readings_at(blob, path, text->bytes());
    }
    const std::string_view bytes = text->bytes().substr(match.offset, match.length);
    const auto decoding =
        std::ranges::find_if(readings, [](const Reading& one) { return one.decoded != nullptr; });
    if (decoding == readings.end() || (decoding != readings.begin() && utf8::is_valid(bytes))) {
      texts.push_back(utf8::replace_invalid(bytes));
      continue;
    }
    const Decoded& decoded = *decoding->decoded;
    const Offset begin = decoded.text_offset(match.offset);
    texts.push_back(decoded.text.substr(begin, decoded.text_offset(match.offset + match.length) - begin));
  }
  return texts;
}

bool BlobSearch::matches(std::string_view bytes) const {
  if (looks_binary(bytes) && !binary_) return false;
  return !hits_in_readings(bytes, readings_in(bytes, encodings_.all().front()), matcher_, Quota::one_match(),
                           overlapping_)
              .empty();
}

}  // namespace stoa::git
