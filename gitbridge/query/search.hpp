#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "gitbridge/index/index.hpp"
#include "gitbridge/query/query.hpp"
#include "gitbridge/query/results.hpp"

namespace stoa::git {

/// One query on one index, which must outlive it.
class Search {
 public:
  /// `matcher` is compile(query.pattern), and must outlive the search. Commits of the scope that the index
  /// lacks are indexed first. Throws Error for a bad revision, pathspec or encoding.
  Search(Index& index, const Query& query, const Matcher& matcher);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  /// Whether there is any row. It stops at the first.
  bool any();
  /// Streams every row, in bounded memory.
  void rows(RowSink& sink);
  /// The first `limit` spans.
  SpanReport spans(std::uint64_t limit);
  /// Every line of a blob that rows() has named; line n is element n - 1.
  std::vector<TextLine> lines_of(BlobId blob);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace stoa::git
