#include "gitbridge/query/blob_search.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "engine/match/clues.hpp"
#include "engine/match/utf8.hpp"
#include "engine/sorting.hpp"

namespace stoa::git {
namespace {

/// Whether a pattern finds the same in any encoding that extends ASCII.
bool is_plain_ascii(const Pattern& pattern) {
  return (pattern.syntax == Pattern::Syntax::literal) && !pattern.whole_words &&
         std::ranges::all_of(pattern.snippets,
                             [](const std::string& text) { return utf8::ascii_prefix(text) == text.size(); });
}

/// Whether `clue` is `wider` with some spellings left out, so that it has no other candidates.
bool narrows(const Clue& clue, const Clue& wider) {
  const auto narrows_step = [](const Step& step, const Step& other) {
    return step.repeats == other.repeats &&
           std::ranges::all_of(step.spellings, [&](const std::string& spelling) {
             return std::ranges::find(other.spellings, spelling) != other.spellings.end();
           });
  };
  return clue.kind == wider.kind && std::ranges::equal(clue.steps, wider.steps, narrows_step) &&
         std::ranges::equal(clue.parts, wider.parts, narrows);
}

}  // namespace

/// Hears the engine's matches of the blobs' own bytes.
class BlobSearch::FirstPass : public HitSink {
 public:
  FirstPass(BlobSearch& search, const BlobSink& sink) : search_(search), sink_(sink) {}

  bool wants(VersionId version) override {
    blob_ = BlobId{search_.snapshot_.forest.label_of(version)};
    kind_ = search_.state_of(blob_).kind();
    if (kind_ == BlobKind::legacy && search_.decodes_legacy_) {
      put_off.push_back(version);
      return false;
    }
    return (kind_ != BlobKind::utf16 || search_.exact_) && search_.covers(blob_) && sink_.wants(blob_);
  }

  bool take(VersionId /*version*/, std::vector<Hit>&& hits) override {
    const bool readable = kind_ != BlobKind::utf16 &&
                          std::ranges::all_of(hits, [](const Hit& hit) { return hit.finding->utf8_line; });
    return readable ? sink_.take(blob_, as_they_are(std::move(hits))) : search_.report_whole(blob_, sink_);
  }

  void charge(std::size_t bytes) override { search_.finding_bytes_ += bytes; }

  std::vector<VersionId> put_off;  ///< Legacy versions that hold a candidate.

 private:
  BlobSearch& search_;
  const BlobSink& sink_;
  BlobId blob_{};
  BlobKind kind_{};
};

BlobSearch::BlobSearch(const Index& index, const Query& query, const Matcher& matcher)
    : index_(index),
      snapshot_(index.snapshot()),
      matcher_(matcher),
      legacy_(Encoding::named(query.encoding)),
      guessed_(query.encoding.empty()),
      exact_(query.pattern.exact),
      binary_(query.binary),
      overlapping_(query.pattern.syntax != Pattern::Syntax::regex && !matcher.chooses()),
      decodes_legacy_(!exact_ && !(is_plain_ascii(query.pattern) && legacy_.extends_ascii())),
      reader_(snapshot_.forest),
      clue_(matcher.clue()),
      candidates_(find_candidates(snapshot_.forest, clue_)) {}

bool BlobSearch::covers(BlobId blob) const {
  const BlobState state = state_of(blob);
  return state.size() <= snapshot_.state.header().max_file_size &&
         (state.is_indexed() || (binary_ && state.kind() == BlobKind::binary));
}

bool BlobSearch::run_sample(const BlobSink& sink) {
  FirstPass pass(*this, sink);
  return search_sample(reader_, matcher_, candidates_, pass);
}

bool BlobSearch::run(const BlobSink& sink, bool whole_blobs) {
  FirstPass pass(*this, sink);
  if (!whole_blobs && !search(reader_, matcher_, candidates_, pass)) return false;
  for (const VersionId version :
       whole_blobs ? versions_with(reader_, candidates_) : std::vector<VersionId>()) {
    if (pass.wants(version) && !report_whole(BlobId{snapshot_.forest.label_of(version)}, sink)) return false;
  }
  const auto versions_holding = [&](const Clue& clue) {
    return versions_with(reader_, find_candidates(snapshot_.forest, clue));
  };

  if (decodes_legacy_ && snapshot_.state.has(BlobKind::legacy)) {
    std::vector<VersionId> versions = std::move(pass.put_off);
    const Clue encoded = legacy_.encode(clue_);
    // A scan names only the versions whose own bytes match.
    if (will_scan(snapshot_.forest, matcher_, candidates_) || !narrows(encoded, clue_)) {
      std::ranges::copy(versions_holding(encoded), std::back_inserter(versions));
    }
    if (!run_decoded(BlobKind::legacy, std::move(versions), sink)) return false;
  }
  if (!exact_ && snapshot_.state.has(BlobKind::utf16)) {
    const Clue encoded = any_of({Encoding::utf16le().encode(clue_), Encoding::utf16be().encode(clue_)});
    if (!run_decoded(BlobKind::utf16, versions_holding(encoded), sink)) return false;
  }
  for (std::uint32_t number = 0; binary_ && number < snapshot_.history.blobs(); ++number) {
    const BlobId blob{number};
    if (state_of(blob).kind() == BlobKind::binary && covers(blob) && sink.wants(blob) &&
        !report_whole(blob, sink))
      return false;
  }
  return true;
}

bool BlobSearch::run_decoded(BlobKind kind, std::vector<VersionId> versions, const BlobSink& sink) {
  sort_distinct(versions);
  return std::ranges::all_of(versions, [&](VersionId version) {
    const BlobId blob{snapshot_.forest.label_of(version)};
    return state_of(blob).kind() != kind || !covers(blob) || !sink.wants(blob) || report_whole(blob, sink);
  });
}

bool BlobSearch::report_whole(BlobId blob, const BlobSink& sink) {
  BlobHits hits = hits_in_blob(blob);
  for (const BlobHit& hit : hits) finding_bytes_ += sizeof(Finding) + hit.finding->excerpt.size();
  return hits.empty() || sink.take(blob, std::move(hits));
}

std::shared_ptr<const Text> BlobSearch::text_of(BlobId blob) {
  if (state_of(blob).is_indexed()) return reader_.version(state_of(blob).version()).text;
  if (!objects_) objects_.emplace(index_.repository(), rewrites_ = snapshot_.state.rewrites());
  const ObjectId name = snapshot_.history.name_of(blob);
  std::optional<Object> object = objects_->read(name, ObjectType::blob);
  if (!object)
    throw Error(ErrorCode::git,
                "binary blob " + name.hex() + " is no longer in the repository; run `git stoa gc`");
  return std::make_shared<const Text>(object->bytes, std::move(object->owner));
}

std::optional<Encoding> BlobSearch::encoding_of(BlobId blob, std::string_view bytes) const {
  const BlobKind kind = state_of(blob).kind();
  if (kind == BlobKind::utf8 || kind == BlobKind::lfs) return std::nullopt;
  return kind == BlobKind::utf16 ? Encoding::of_utf16(bytes) : legacy_;
}

BlobHits BlobSearch::hits_in_blob(BlobId blob) {
  const std::shared_ptr<const Text> text = text_of(blob);
  const std::optional<Encoding> encoding = encoding_of(blob, text->bytes());
  if (!encoding) return as_they_are(hits_in(text->bytes(), matcher_));
  const Readings readings = state_of(blob).kind() == BlobKind::utf16
                                ? Readings{exact_, !exact_, overlapping_, false}
                                : Readings{true, decodes_legacy_, overlapping_, guessed_};
  return hits_in_foreign(text->bytes(), *encoding, matcher_, readings);
}

bool BlobSearch::hits_in_parts(BlobId blob, const std::function<bool(BlobHits&&)>& take) {
  constexpr std::size_t part_bytes = 128 << 10;
  if (state_of(blob).kind() != BlobKind::utf8 || !matcher_.reach().one_line() || matcher_.chooses())
    return take(hits_in_blob(blob));
  const std::shared_ptr<const Text> text = text_of(blob);
  for (Offset begin = 0, end = 0; begin < text->size(); begin = end) {
    end = static_cast<Offset>(
        std::min(text->bytes().find('\n', begin + part_bytes), text->bytes().size() - 1) + 1);
    std::vector<Hit> hits = hits_in(text->bytes().substr(begin, end - begin), matcher_);
    const std::uint32_t line = text->line_at(begin);
    for (Hit& hit : hits) hit = {hit.offset + begin, hit.line + line, std::move(hit.finding)};
    if (!take(as_they_are(std::move(hits)))) return false;
  }
  return true;
}

std::vector<TextLine> BlobSearch::lines_of(BlobId blob) {
  const std::shared_ptr<const Text> text = text_of(blob);
  const std::optional<Encoding> encoding = encoding_of(blob, text->bytes());
  return lines_in(text->bytes(), encoding ? &*encoding : nullptr,
                  state_of(blob).kind() != BlobKind::utf16 && legacy_.extends_ascii());
}

}  // namespace stoa::git
