// Strings that are numbered in the order of their arrival: the ids of commits and blobs, and paths.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/checked_file.hpp"

namespace stoa::git {

/// Collects names in memory, and finds them by a hash table.
class NameList {
 public:
  /// Makes an empty list, whose first name will get the number `first`.
  explicit NameList(std::uint32_t first = 0) : first_(first) {}

  std::uint32_t first() const { return first_; }
  std::uint32_t end() const { return first_ + size(); }
  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  /// Returns the name with a number from first() up to end(). The view is valid until the list changes.
  std::string_view name(std::uint32_t number) const {
    const std::uint32_t index = number - first_;
    return std::string_view(bytes_).substr(starts_[index], starts_[index + 1] - starts_[index]);
  }
  /// Returns the number of a name, if it is here. One that was added twice is found under its later number.
  std::optional<std::uint32_t> find(std::string_view wanted) const;
  /// Appends a name, even if it is here already, and returns its number. Throws Error (limit) if there are
  /// too many.
  std::uint32_t add(std::string_view added);

  /// Renumbers the names: the one that had `numbers[i]` gets first() + i. This frees the hash table, so
  /// find() and add() must not be called afterwards.
  void reorder(const std::vector<std::uint32_t>& numbers);

  /// Adds the sections that a NameTable reads.
  void write(CheckedFileWriter& file) const;

 private:
  /// Returns the bucket that holds a name, or else the empty one where it belongs.
  std::size_t bucket_of(std::string_view wanted) const;

  std::uint32_t first_;
  std::string bytes_;
  std::vector<std::uint32_t> starts_ = {0};
  // Each holds the index of a name plus 1, or 0 if it is empty. Their number is a power of two.
  std::vector<std::uint32_t> buckets_ = std::vector<std::uint32_t>(16);
};

/// Reads the names that a NameList wrote. Their file must outlive it, and the views that it returns.
class NameTable {
 public:
  NameTable() = default;
  explicit NameTable(SectionReader& sections);

  std::uint32_t first() const { return first_; }
  std::uint32_t end() const { return first_ + sorted_.size(); }
  /// Returns the name with a number from first() up to end().
  std::string_view name(std::uint32_t number) const;
  /// Returns the highest number that a name has, if it has any. It takes a binary search.
  std::optional<std::uint32_t> find(std::string_view wanted) const;

 private:
  std::uint32_t first_ = 0;
  std::uint32_t width_ = 0;  // The length of every name, or 0 if they differ and `starts_` is needed.
  Section bytes_;
  Column<std::uint32_t> starts_;
  Column<std::uint32_t> sorted_;  // All numbers, sorted by name and then by number.
};

}  // namespace stoa::git
