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
class MatchHistory;

/// One query on one scope. It only reads.
class Search {
 public:
  /// `matcher` is compile(query.pattern). It and the scope must outlive the search. Throws Error (usage) for
  /// an unknown encoding.
  Search(const ScopedSnapshot& scoped, const Query& query, const Matcher& matcher);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  /// Returns whether there is any row. It stops at the first.
  bool any();
  /// Streams every row, in bounded memory.
  void rows(RowSink& sink);
  SpanReport spans(const SpanOptions& options);
  /// Returns what commits did to the matches. That is found by the first call, and lives as long as the
  /// search.
  const MatchHistory& history();
  BlobSearch& blobs() { return *blobs_; }
  /// Returns every line of a file that a result has named. Line n is element n - 1.
  std::vector<TextLine> lines_of(BlobId blob, PathId path);

  /// Returns the whole text of each of the file's first `count` occurrences, as valid UTF-8.
  std::vector<std::string> matched_texts(const FileMatches& file, std::size_t count);

  /// Returns whether a file matches that only reflogs reach, or nothing if there are too many to read in a
  /// moment. They are read from git, and not stored.
  std::optional<bool> any_in_reflogs();
  /// Returns the values of `encoding` attributes that name no known encoding.
  const std::vector<std::string>& unknown_encodings() const;

 private:
  const ScopedSnapshot& scoped_;
  std::unique_ptr<BlobSearch> blobs_;
  std::unique_ptr<MatchHistory> history_;
};

}  // namespace stoa::git
