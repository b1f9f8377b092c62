#include "gitbridge/search/blob_reader.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "base/utf8.hpp"
#include "dialects/perl_syntax.hpp"

namespace stoa::git {
namespace {

/// Returns whether the pattern can match a line because some text is absent from it.
bool denies_text(const Pattern& pattern) {
  return !pattern.exact && std::ranges::all_of(pattern.snippets, utf8::is_valid) &&
         (std::ranges::any_of(pattern.terms, &Pattern::Term::denied) ||
          (pattern.perl && std::ranges::any_of(pattern.snippets, tests_for_absence)));
}

}  // namespace

BlobReader::BlobReader(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher,
                       Searcher& searcher, const EncodingMap& encodings)
    : scoped_(scoped),
      matcher_(matcher),
      searcher_(searcher),
      encodings_(encodings),
      exact_(query.pattern.exact),
      binary_(query.binary),
      overlapping_(query.pattern.syntax != Pattern::Syntax::regex && !matcher.chooses()),
      denies_text_(denies_text(query.pattern)) {}

ObjectStore& BlobReader::objects() {
  if (objects_) return *objects_;
  rewrites_ = scoped_.snapshot().state.rewrites();
  return objects_.emplace(scoped_.repository(), rewrites_);
}

bool BlobReader::is_in_repository(BlobId blob) {
  return objects().size_of(scoped_.snapshot().history.name_of(blob)).has_value();
}

Occurrences BlobReader::hits_in(std::string_view bytes, const Encoding& encoding, Quota quota) const {
  return hits_in_readings(bytes, readings_in(bytes, encoding), matcher_, quota, overlapping_);
}

std::shared_ptr<const Text> BlobReader::text_of(BlobId blob) {
  const BlobState state = scoped_.snapshot().state.blob(blob);
  if (state.is_indexed()) return searcher_.text(state.version());
  const ObjectId name = scoped_.snapshot().history.name_of(blob);
  std::optional<Object> object = objects().read(name, ObjectType::blob);
  if (!object)
    throw Error(ErrorCode::git,
                "binary blob " + name.hex() + " is no longer in the repository; run `git stoa gc`");
  return std::make_shared<const Text>(object->bytes, std::move(object->owner));
}

std::vector<Reading> BlobReader::readings_in(std::string_view bytes, const Encoding& encoding) const {
  std::vector<Reading> readings = readings_of(bytes, encoding, exact_);
  for (Reading& reading : readings) {
    if (denies_text_ && reading.kind == Reading::Kind::other_lines) reading.kind = Reading::Kind::decoded;
  }
  return readings;
}

std::vector<Reading> BlobReader::readings_at(BlobId blob, PathId path, std::string_view bytes) const {
  return readings_in(bytes, encodings_.at(blob, path));
}

bool BlobReader::hits_in_parts(BlobId blob, PathId path, Quota quota,
                               const std::function<bool(Occurrences&&)>& take) {
  // A part this small bounds the hits that are held at once, and still costs few calls.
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

std::vector<TextLine> BlobReader::lines_of(BlobId blob, PathId path) {
  const std::shared_ptr<const Text> text = text_of(blob);
  return lines_in(text->bytes(), readings_at(blob, path, text->bytes()));
}

std::vector<std::string> BlobReader::matched_texts(BlobId blob, PathId path,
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

bool BlobReader::matches(std::string_view bytes) const {
  if (looks_binary(bytes) && !binary_) return false;
  return !hits_in(bytes, encodings_.all().front(), Quota::one_match()).empty();
}

}  // namespace stoa::git
