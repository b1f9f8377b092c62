// What a search reports.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/search.hpp>

#include "gitbridge/history/commit.hpp"
#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

/// One match in one blob.
struct Occurrence {
  std::uint32_t offset = 0;  ///< This and `length` count the blob's own bytes.
  std::uint32_t length = 0;
  std::uint32_t line = 0;    ///< From 1.
  std::uint32_t column = 0;  ///< From 1, in bytes of the line as UTF-8.
  std::uint32_t errors = 0;
  /// The line on which it starts, without its line end, cut to about 500 bytes around the match.
  /// Valid UTF-8, which may hold control characters.
  std::string_view text;
  std::uint32_t text_offset = 0;  ///< Where `text` starts in the blob.
  std::uint32_t match_begin = 0;  ///< The part of the match that lies in `text`.
  std::uint32_t match_end = 0;
  /// What the engine knows of the decoded line. It keeps `text` alive, which the matches of a line share.
  std::shared_ptr<const MatchDetails> details;
};
using Occurrences = std::vector<Occurrence>;

/// The matches of one blob at one path. Many commits share it.
struct FileMatches {
  std::string path;  ///< Any bytes but NUL.
  PathId path_id{};
  BlobId blob{};
  ObjectId blob_name;
  Occurrences occurrences;           ///< At least one, by offset.
  std::uint32_t matching_lines = 0;  ///< Set for RowSink::Need::counts.
  CommitId parent = no_commit;       ///< For lines that a commit removed, the parent that has this blob.

  /// Room for the sink to format the rows once. It comes back as the sink left it, or empty.
  std::string rendered;
  std::vector<std::uint32_t> rendered_ends;
};

/// Takes rows: commits in date order, and within each its files in byte order of their paths.
class RowSink {
 public:
  enum class Need {
    whole_files,  ///< All of a file's occurrences in one call.
    parts,        ///< A file with very many may come in several calls.
    counts,       ///< One call, with `matching_lines` and one empty occurrence.
    names,        ///< The same, but `matching_lines` may be wrong.
  };

  virtual ~RowSink() = default;
  virtual Need need() const { return Need::parts; }
  /// Returns the most rows that the sink will take.
  virtual std::uint64_t most_rows() const { return UINT64_MAX; }
  /// Takes the rows of one file, and returns whether to go on. `file` is valid for the length of the call.
  virtual bool take(CommitId commit, FileMatches& file) = 0;
};

/// A line of a blob, for context.
struct TextLine {
  std::uint32_t offset = 0;  ///< In the blob's own bytes.
  std::string text;          ///< Valid UTF-8 without its line end, cut to about 500 bytes.
};

/// A line as some commit has it.
struct ShownLine {
  CommitId commit{};
  std::string path;
  PathId path_id{};
  BlobId blob{};
  Occurrence text;  ///< Its first match, or an empty one at its start.
};

/// All occurrences that share a path and the whole text of their line.
struct Span {
  std::string path;
  PathId path_id{};
  std::uint64_t commits = 0;
  std::uint64_t matches = 0;
  std::vector<CommitId> added;    ///< Newest first.
  std::vector<CommitId> removed;  ///< Newest first.
  bool in_head = false;
  CommitId newest_commit{};
  BlobId newest_blob{};
  Occurrence newest;  ///< The first occurrence in `newest_commit`.
  /// Bit k is set if a commit in the k-th 64th of the searched commits, oldest first, holds the line.
  std::uint64_t timeline = 0;
};

struct SpanOptions {
  std::uint64_t limit = UINT64_MAX;
  bool timelines = false;               ///< Otherwise they are left empty.
  std::uint64_t per_path = UINT64_MAX;  ///< Leaving out more does not count as truncating.
};

struct SpanReport {
  std::vector<Span> spans;    ///< Paths by their newest commit, and a path's spans together, newest first.
  std::uint64_t matches = 0;  ///< In `spans`.
  std::uint64_t commits = 0;  ///< The distinct commits that hold any of `spans`.
  bool truncated = false;
};

}  // namespace stoa::git
