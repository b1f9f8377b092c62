// The container of every index file: numbered sections, and a checksum for each page, which is verified when
// the page is first used. A large file also has one for each *piece*, an eighth of a page, as locating a leaf
// reads a few bytes in each of many pages. docs/format.md gives the layout.
#pragma once

#include <array>
#include <atomic>
#include <cassert>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/bytes.hpp"
#include "base/disk.hpp"

namespace stoa {

class CheckedFileWriter {
 public:
  /// Appends the next section.
  void add(std::string_view section);
  template <class Word>
  void add(const std::vector<Word>& words) {
    add(bytes_of(words));
  }
  /// Returns the bytes of the file, with its table of sections and its checksums.
  std::string finish() &&;

 private:
  std::string bytes_;
  std::vector<std::uint64_t> bounds_;
};

class Section;

/// Reads such a file, from any number of threads. Whatever is wrong with its bytes throws Error
/// (damaged_index).
class CheckedFile {
 public:
  explicit CheckedFile(disk::Mapping mapping);
  explicit CheckedFile(std::string bytes);
  CheckedFile(const CheckedFile&) = delete;
  CheckedFile& operator=(const CheckedFile&) = delete;

  /// Returns a hash of the content, on which all its checksums depend.
  std::uint64_t identity() const { return identity_; }
  std::uint64_t size() const { return size_; }
  /// Returns the sections in the order of writing. They are valid as long as the file.
  std::vector<Section> sections() const;
  /// Verifies all checksums now.
  void verify() const;

  /// Lets the system take back the mapped pages, as Mapping::release() does. Views stay valid.
  void release() const;

 private:
  friend class Section;
  friend class CheckedFileWriter;

  static constexpr std::uint64_t page_size = 4096;
  static constexpr std::uint64_t piece_size = 512;
  static constexpr std::uint64_t smallest_body_with_pieces = 1 << 20;
  /// Touching a mapped page costs several times as much as reading it, though it brings its neighbours in
  /// too. A search that needs only a few scattered pages is therefore served from copies.
  static constexpr std::size_t copied_pages = 96;
  static constexpr std::size_t copy_slots = 256;
  /// Checksums up to this size are read together with the trailer.
  static constexpr std::uint64_t longest_tail = 8 << 10;

  struct Copy {
    std::array<char, page_size> bytes;
    std::uint64_t page;
  };

  void read_trailer();
  void verify_page(std::uint64_t page, const char* content, std::uint64_t checksum) const;
  void verify_page_in_place(std::uint64_t page) const;
  bool is_verified_in_place(std::uint64_t piece) const {
    return (verified_[piece / 64].load(std::memory_order_acquire) >> piece % 64 & 1) != 0;
  }
  /// Returns the file's bytes, and maps them if that is not done yet.
  const char* in_place() const;
  /// Returns the verified copy of a page, or null if it has none.
  const char* find_copy(std::uint64_t page) const;
  /// Reads and verifies a copy of a page, and returns it. Returns null once no more copies are made.
  const char* make_copy(std::uint64_t page) const;
  std::string_view checked_in_place(std::uint64_t offset, std::uint64_t size) const;
  std::string_view checked_slowly(std::uint64_t offset, std::uint64_t size) const;
  /// Returns a range of the body, verified. A short one whose pieces are verified already takes no call.
  std::string_view checked(std::uint64_t offset, std::uint64_t size) const {
    if (size <= piece_size && is_verified_in_place(offset / piece_size) &&
        is_verified_in_place((offset + size - 1) / piece_size))
      return {in_place_.load(std::memory_order_relaxed) + offset, size};
    return checked_slowly(offset, size);
  }

  mutable std::optional<disk::Mapping> mapping_;
  std::string owned_;
  std::uint64_t size_ = 0;
  std::uint64_t body_size_ = 0;
  // The pages' checksums start here. Those of the pieces lie between the body and them.
  std::uint64_t page_checksums_ = 0;
  std::uint64_t identity_ = 0;
  std::string tail_;  // These are the last bytes, with at least the trailer.
  mutable std::atomic<const char*> in_place_ = nullptr;
  mutable std::vector<std::atomic<std::uint64_t>> verified_;  // It has a bit for each piece.
  mutable std::mutex mutex_;                                  // It guards mapping and making copies.
  mutable std::vector<std::unique_ptr<Copy>> copies_;
  mutable std::atomic<bool> makes_copies_ = false;
  // A copy lies in the slot of its page's number, or in the next free one.
  mutable std::array<std::atomic<const Copy*>, copy_slots> copy_table_{};
};

/// A view of part of a CheckedFile.
class Section {
 public:
  Section() = default;
  Section(const CheckedFile& file, std::uint64_t offset, std::uint64_t size)
      : file_(&file), offset_(offset), size_(size) {}

  std::uint64_t size() const { return size_; }
  /// Returns a verified range of the section. Throws Error (damaged_index) if it lies outside.
  std::string_view bytes(std::uint64_t offset, std::uint64_t size) const {
    if (offset > size_ || size > size_ - offset) throw_damaged("a reference points outside its section");
    return size == 0 ? std::string_view() : file_->checked(offset_ + offset, size);
  }
  std::string_view bytes() const { return bytes(0, size_); }

 private:
  const CheckedFile* file_ = nullptr;
  std::uint64_t offset_ = 0;
  std::uint64_t size_ = 0;
};

/// Some consecutive words of a Column, valid as long as its file.
template <class Word>
class Slice {
 public:
  struct Iterator {
    const char* bytes;

    Word operator*() const { return load<Word>(bytes); }
    void operator++() { bytes += sizeof(Word); }
    bool operator==(const Iterator&) const = default;
  };

  explicit Slice(std::string_view bytes) : bytes_(bytes) {}

  std::size_t size() const { return bytes_.size() / sizeof(Word); }
  bool empty() const { return bytes_.empty(); }
  Word operator[](std::size_t index) const {
    assert(index < size());
    return load<Word>(bytes_.data() + index * sizeof(Word));
  }
  Iterator begin() const { return {bytes_.data()}; }
  Iterator end() const { return {bytes_.data() + bytes_.size()}; }

 private:
  std::string_view bytes_;
};

/// A section that is an array.
template <class Word>
class Column {
 public:
  Column() = default;
  explicit Column(Section section) : section_(section) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(section_.size() / sizeof(Word)); }
  Word operator[](std::uint64_t index) const {
    return load<Word>(section_.bytes(index * sizeof(Word), sizeof(Word)).data());
  }
  Slice<Word> slice(std::uint64_t begin, std::uint64_t end) const {
    return Slice<Word>(section_.bytes(begin * sizeof(Word), (end - begin) * sizeof(Word)));
  }
  std::vector<Word> all() const {
    std::vector<Word> words(size());
    if (!words.empty()) std::memcpy(words.data(), section_.bytes().data(), words.size() * sizeof(Word));
    return words;
  }
  /// Returns the index of the first word whose key is not below `value`. The column must be sorted by that
  /// key.
  template <class Value, class Key = std::identity>
  std::uint32_t lower_bound(Value value, Key key = {}) const {
    return partition_point(0, size(),
                           [&](std::uint32_t index) { return std::invoke(key, (*this)[index]) < value; });
  }

 private:
  Section section_;
};

/// Hands out a file's sections in turn, so that each reader takes what its writer added.
class SectionReader {
 public:
  explicit SectionReader(const CheckedFile& file) : sections_(file.sections()) {}
  bool at_end() const { return next_ == sections_.size(); }
  Section next() {
    if (next_ == sections_.size()) throw_damaged("a section is missing");
    ++next_;
    return sections_[next_ - 1];
  }

 private:
  std::vector<Section> sections_;
  std::size_t next_ = 0;
};

}  // namespace stoa
