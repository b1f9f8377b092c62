// The author of each commit of a chunk, as a number, so that a filter judges each author only once.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/checked_file.hpp"

namespace stoa::git {

class AuthorListDraft {
 public:
  /// Adds the author of the next commit.
  void add(std::string_view name, std::string_view email);
  /// Adds the sections that an AuthorList reads.
  void write(CheckedFileWriter& file) const;

 private:
  ByteWriter authors_;
  std::unordered_map<std::string, std::uint32_t> known_;  // The keys are parts of `authors_`.
  std::vector<std::uint32_t> numbers_;
};

/// Copies are cheap. Any member may throw Error (damaged_index).
class AuthorList {
 public:
  struct Author {
    std::string_view name;
    std::string_view email;
  };

  /// Takes the sections that a draft wrote. Their file must outlive the list.
  explicit AuthorList(SectionReader& sections) : authors_(sections.next()), numbers_(sections.next()) {}
  /// Makes the list of a draft in memory.
  explicit AuthorList(const AuthorListDraft& draft);

  /// Returns each author once, by number. The views live as long as the list.
  std::vector<Author> all() const;
  /// Returns the number of the author of the chunk's commit with this index.
  std::uint32_t number_at(std::uint32_t index) const { return numbers_[index]; }

 private:
  std::shared_ptr<const CheckedFile> own_file_;
  Section authors_;
  Column<std::uint32_t> numbers_;
};

}  // namespace stoa::git
