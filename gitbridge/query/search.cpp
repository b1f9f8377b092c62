#include "gitbridge/query/search.hpp"

#include "gitbridge/query/rows.hpp"
#include "gitbridge/query/spans.hpp"

namespace stoa::git {

struct Search::Parts {
  // The area comes first, as it may add to the index.
  Parts(Index& searched, const Query& query, const Matcher& matcher)
      : index(searched),
        area(searched, query.scope),
        blobs(searched, query, matcher),
        first_parent(query.scope.first_parent) {}

  const Index& index;
  Area area;
  BlobSearch blobs;
  bool first_parent;
};

Search::Search(Index& index, const Query& query, const Matcher& matcher)
    : parts_(std::make_unique<Parts>(index, query, matcher)) {}

Search::~Search() = default;

bool Search::any() {
  const BlobSink stop_at_first{[&](BlobId blob) { return parts_->area.holds(blob); },
                               [](BlobId, BlobHits&&) { return false; }};
  return !parts_->blobs.run_sample(stop_at_first) || !parts_->blobs.run(stop_at_first);
}

void Search::rows(RowSink& sink) { stream_rows(parts_->area, parts_->blobs, sink); }

SpanReport Search::spans(std::uint64_t limit) {
  const std::optional<ObjectId> head = parts_->index.repository().head();
  return find_spans(parts_->area, parts_->blobs, parts_->first_parent,
                    head ? parts_->index.snapshot().history.find_commit(*head) : std::nullopt, limit);
}

std::vector<TextLine> Search::lines_of(BlobId blob) { return parts_->blobs.lines_of(blob); }

}  // namespace stoa::git
