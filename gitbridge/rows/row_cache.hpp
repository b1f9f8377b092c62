#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "gitbridge/search/results.hpp"

namespace stoa::git {

/// Keeps the rows of files that later commits are likely to have too, within a budget. Files go by number.
///
/// Each commit asks for nearly the same files in the same order. If those do not all fit, an LruCache would
/// drop each just before it is needed again. This one keeps what it has, and turns the rest away.
class RowCache {
 public:
  struct Entry {
    FileMatches rows;
    std::size_t bytes = 0;        ///< Of the occurrences and their text.
    std::uint32_t last_used = 0;  ///< Counted in commits.
  };

  RowCache(std::size_t files, std::size_t budget) : entries_(files), budget_(budget) {}

  /// Returns the file's rows, or null if they are not kept.
  FileMatches* find(std::uint32_t file) {
    Entry* entry = entries_[file].get();
    if (entry == nullptr) return nullptr;
    entry->last_used = commits_;
    return &entry->rows;
  }
  /// Keeps a file that is not kept yet, if there is room.
  void offer(std::uint32_t file, Entry entry);
  /// Tells it that the files of the next commit follow.
  void next_commit() { ++commits_; }

 private:
  void sweep();

  std::vector<std::unique_ptr<Entry>> entries_;
  std::size_t budget_;
  std::vector<std::uint32_t> kept_;
  std::size_t kept_bytes_ = 0;
  std::size_t bytes_after_sweep_ = 0;
  std::uint32_t swept_at_ = 0;
  std::uint32_t commits_ = 0;
};

}  // namespace stoa::git
