#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "gitbridge/scope/query.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::git {

class ScopedSnapshot;
class BlobSearch;
struct MatchHistory;

/// One query on one scope. It only reads.
class Search {
 public:
  /// `matcher` is compile(query.pattern). It and the scope must outlive the search. Throws Error (usage) for
  /// an unknown encoding.
  Search(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  /// Whether there is any row. It stops at the first.
  bool any();
  /// Streams every row, in bounded memory.
  void rows(RowSink& sink);
  SpanReport spans(const SpanOptions& options);
  /// It is made by the first call, and lives as long as the search.
  const MatchHistory& history();
  BlobSearch& blobs() { return *blobs_; }
  /// Every line of a file that a result has named; line n is element n - 1.
  std::vector<TextLine> lines_of(BlobId blob, PathId path);

  /// The whole text of each of the file's first `count` occurrences, as valid UTF-8.
  std::vector<std::string> matched_texts(const FileMatches& file, std::size_t count);

  /// Whether a file matches that only reflogs reach. It is read from git, and nothing is stored. Nothing if
  /// there were too many to read in a moment.
  std::optional<bool> any_in_reflogs();
  /// The values of `encoding` attributes that name no known encoding.
  const std::vector<std::string>& unknown_encodings() const;

 private:
  const ScopedSnapshot& scoped_;
  std::unique_ptr<BlobSearch> blobs_;
  std::unique_ptr<MatchHistory> history_;
};

}  // namespace stoa::git
