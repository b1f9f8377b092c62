// A stabbing index over intervals of preorder numbers.
//
// Each file stands in a few intervals. The numbers are cut into buckets, and each bucket lists all intervals
// that overlap it. So a commit's files are found by one binary search and a scan of one bucket.
//
// With a.c in [0, 50) and b.c in [10, 20), a bucket from 15 lists both, and commit 30 keeps only a.c. A
// bucket ends before half of its list has turned over, so a scan costs a constant for each file that it
// finds, and all buckets together hold a few times the intervals.
#pragma once

#include <cstdint>
#include <vector>

#include "gitbridge/scope/scoped_snapshot.hpp"

namespace stoa::git {

/// Answers which files a commit has.
class FilesByCommit {
 public:
  /// Sorts the files by path, so that their numbers are in the order of printing.
  FilesByCommit(std::vector<CommittedFile> files, const History& history);

  const std::vector<CommittedFile>& files() const { return files_; }
  /// Returns the ranks of the selected commits that have any of the files, in order.
  std::vector<std::uint32_t> ranks(const Selection& selection) const;
  /// Replaces `numbers` with those of the files at a preorder number, in order. The time follows how many
  /// there are.
  void files_at(std::uint32_t preorder, std::vector<std::uint32_t>& numbers) const;

 private:
  struct Entry {
    Interval preorders;
    std::uint32_t file = 0;
  };
  /// All entries that overlap the preorder numbers from `begin` to the next bucket's, by file.
  struct Bucket {
    std::uint32_t begin = 0;
    std::vector<Entry> entries;
  };

  void fill_buckets(std::vector<Entry> entries);

  std::vector<CommittedFile> files_;
  std::vector<Interval> covered_;
  std::vector<Bucket> buckets_;
};

}  // namespace stoa::git
