// Strings that are numbered in the order of their arrival: the ids of commits and blobs, and paths.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/checked_file.hpp"

namespace stoa::git {

/// In memory, while they are collected. A name that is added again is found under its later number.
class NameList {
 public:
  /// Numbers count from `first`.
  explicit NameList(std::uint32_t first = 0) : first_(first) {}

  std::uint32_t first() const { return first_; }
  std::uint32_t end() const { return first_ + size(); }
  std::uint32_t size() const { return static_cast<std::uint32_t>(starts_.size() - 1); }
  /// Valid until the next add().
  std::string_view name(std::uint32_t number) const {
    const std::uint32_t index = number - first_;
    return std::string_view(bytes_).substr(starts_[index], starts_[index + 1] - starts_[index]);
  }
  std::optional<std::uint32_t> find(std::string_view wanted) const;
  /// Throws Error (limit) if there are too many.
  std::uint32_t add(std::string_view added);

  /// Those with these numbers take the first, the second and so on. None can be found or added after that.
  void reorder(const std::vector<std::uint32_t>& numbers);

  /// Adds the sections that a NameTable reads.
  void write(CheckedFileWriter& file) const;

 private:
  std::size_t bucket_of(std::string_view wanted) const;

  std::uint32_t first_;
  std::string bytes_;
  std::vector<std::uint32_t> starts_ = {0};
  std::vector<std::uint32_t> buckets_ = std::vector<std::uint32_t>(16);  // An index plus 1, or 0.
};

/// As stored.
class NameTable {
 public:
  NameTable() = default;
  explicit NameTable(SectionReader& sections);

  std::uint32_t first() const { return first_; }
  std::uint32_t end() const { return first_ + sorted_.size(); }
  std::string_view name(std::uint32_t number) const;
  std::optional<std::uint32_t> find(std::string_view wanted) const;

 private:
  std::uint32_t first_ = 0;
  std::uint32_t width_ = 0;  // Of every name, or 0 if they differ and have `starts_`.
  Section bytes_;
  Column<std::uint32_t> starts_;
  Column<std::uint32_t> sorted_;
};

}  // namespace stoa::git
