#include "gitbridge/query/search.hpp"

#include "base/strings.hpp"
#include "gitbridge/changes/spans.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/rows/rows.hpp"

namespace stoa::git {

Search::Search(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher)
    : scoped_(scoped), blobs_(std::make_unique<BlobSearch>(scoped, query, matcher)) {}

Search::~Search() = default;

bool Search::any() {
  const BlobSink stop_at_first{[&](BlobId blob) { return scoped_.holds({blob}); },
                               [&](const BlobReading& reading, Occurrences&&) {
                                 return !reading.paths.empty() && !scoped_.holds(reading);
                               },
                               Quota::one_match()};
  return !blobs_->run_sample(stop_at_first) || !blobs_->run(stop_at_first);
}

void Search::rows(RowSink& sink) { stream_rows(scoped_, *blobs_, sink); }

SpanReport Search::spans(const SpanOptions& options) {
  // Without a limit all lines are needed, so counting first would save nothing.
  if (!history_ && options.limit == UINT64_MAX)
    history_ = std::make_unique<MatchHistory>(scoped_, *blobs_, BlobCensus::Detail::lines);
  return find_spans(history(), options);
}

const MatchHistory& Search::history() {
  if (!history_) history_ = std::make_unique<MatchHistory>(scoped_, *blobs_, BlobCensus::Detail::counts);
  return *history_;
}

std::vector<TextLine> Search::lines_of(BlobId blob, PathId path) {
  return blobs_->reader().lines_of(blob, path);
}

std::vector<std::string> Search::matched_texts(const FileMatches& file, std::size_t count) {
  return blobs_->reader().matched_texts(file.blob, file.path_id, std::span(file.occurrences).first(count));
}

std::optional<bool> Search::any_in_reflogs() {
  std::string listing;
  const GitResult result =
      stream_git({"rev-list", "--objects", "--missing=allow-any", "--reflog", "--not", "--all"}, {},
                 [&](std::string_view more) {
                   listing += more;
                   return listing.size() < limits::glanced_listing_bytes;
                 });
  const Rewrites rewrites = scoped_.snapshot().state.rewrites();
  ObjectStore objects(scoped_.repository(), rewrites);
  std::uint64_t bytes = 0;
  for (const std::string_view line : split(listing)) {  // "ID PATH" for a tree or a blob
    const std::size_t space = line.find(' ');
    const std::optional<ObjectId> name = ObjectId::from_hex(line.substr(0, space));
    if (!name || space == std::string_view::npos || !scoped_.has_path(line.substr(space + 1))) continue;
    bytes += objects.size_of(*name).value_or(0);
    if (bytes > limits::glanced_blob_bytes) return std::nullopt;
    if (objects.type_of(*name) != ObjectType::blob) continue;
    if (blobs_->reader().matches(objects.read(*name, ObjectType::blob).value_or(Object()).bytes)) return true;
  }
  return result.was_stopped || result.status != 0 ? std::nullopt : std::optional(false);
}

const std::vector<std::string>& Search::unknown_encodings() const {
  return blobs_->encodings().unknown_names();
}

}  // namespace stoa::git
