// What became of a line from a parent to its child. This is the one judgement in a story.
//
// The files of the commit are paired, by their paths or as renames, and each pair is compared. A line that
// the diff keeps is the same line. Any other is *unpaired*, and may be one with an unpaired line of the other
// side, in any file, if they fit: by their own tokens, those of their neighbours, and their blocks of changed
// lines. Each must be the other's best fit among the lines that no better one has taken, so that a copy does
// not pass for its original.
//
// If `int size = count(a);` gives way to `long size = count(a);` and `int width = count(b);`, both fit it.
// The first fits better and takes it, so the second is new.
//
// Files are read only as they are needed, so most lines cost the diff of their own file.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "gitbridge/diff/file_pair.hpp"

namespace stoa::git {

struct Counterpart {
  LinePlace place;
  float fit = 0;  ///< 1 for a line that the diff keeps.
};

/// For one thread.
class CommitDiff {
 public:
  struct Source {
    std::array<CommitId, 2> commits;  ///< The parent and the child.
    /// What the child changed at one path. If nothing, both blobs are the same.
    std::function<FileEdit(PathId)> edit_at;
    /// All that it changed, which is asked for at most once.
    std::function<std::vector<FileEdit>()> edits;
    /// Whether a line may have come from an unrelated file at this path, or gone to it. If there is no test,
    /// none may.
    std::function<bool(PathId)> is_candidate;
  };

  /// The history and the reader must outlive it.
  CommitDiff(const History& history, FileReader& reader, Source source)
      : history_(history), reader_(reader), source_(std::move(source)) {}

  /// Of a line of the parent or of the child.
  std::optional<Counterpart> counterpart_of(const LinePlace& place);
  std::size_t bytes_read() const { return bytes_read_; }

 private:
  struct Fit {
    UnpairedLine line;
    float fit = 0;
  };

  const std::vector<FileEdit>& edits();
  /// Those that only this side has.
  const std::vector<FileEdit>& lone_files(Side side);
  std::optional<FileEdit> equal_file_opposite(const FileEdit& edit, Side side);
  bool moves_unchanged(const FileEdit& edit, Side side);
  std::optional<FileEdit> closest_kin(const FileEdit& edit, Side side);
  const FilePair& pair_of(const FileEdit& edit, Side side);
  const FilePair& compare(const FileEdit& before, const FileEdit& after);
  std::vector<const FilePair*> other_pairs(const UnpairedLine& line);
  std::optional<Fit> best_fit_elsewhere(const UnpairedLine& line);

  using Pairs = std::vector<const FilePair*>;
  static std::vector<Fit> likest_lines(const UnpairedLine& line, const Pairs& pairs);
  const std::vector<Fit>& best_fits(const UnpairedLine& line, const Pairs& pairs);
  bool is_taken(const Fit& wanted, const UnpairedLine& by, int depth);
  std::optional<Fit> best_free_fit(const UnpairedLine& line, const Pairs& pairs, int depth);

  const History& history_;
  FileReader& reader_;
  Source source_;
  std::optional<std::vector<FileEdit>> edits_;
  std::array<std::vector<FileEdit>, 2> lone_files_;  // By blob.
  std::map<PathId, std::optional<FileEdit>> kin_;
  std::map<std::tuple<PathId, BlobId, PathId, BlobId>, FilePair> pairs_;
  std::map<std::tuple<const FilePair*, Side, std::uint32_t, Pairs>, std::vector<Fit>> fits_;
  std::size_t bytes_read_ = 0;
};

}  // namespace stoa::git
