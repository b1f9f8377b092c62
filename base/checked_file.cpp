#include "base/checked_file.hpp"

#include <algorithm>
#include <utility>

namespace stoa {
namespace {

constexpr std::string_view magic = "git-stoa";
constexpr std::uint64_t word_size = sizeof(std::uint64_t);
constexpr std::uint64_t trailer_size = 2 * word_size + magic.size();

using PieceChecksum = std::uint32_t;

/// Returns how many parts of a given size it takes to hold `size` bytes.
std::uint64_t parts_of(std::uint64_t size, std::uint64_t part) { return (size + part - 1) / part; }

PieceChecksum checksum_of_piece(std::string_view piece, std::uint64_t salt) {
  return static_cast<PieceChecksum>(hash_of(piece) + salt);
}

}  // namespace

void CheckedFileWriter::add(std::string_view section) {
  bounds_.push_back(bytes_.size());
  bounds_.push_back(section.size());
  bytes_.append(section);
  // Padding makes each section start at a whole word.
  bytes_.resize((bytes_.size() + word_size - 1) / word_size * word_size);
}

std::string CheckedFileWriter::finish() && {
  bounds_.push_back(bounds_.size() / 2);
  bytes_.append(bytes_of(bounds_));
  const std::string_view body = bytes_;
  const std::uint64_t identity = hash_of(body);
  // Each checksum depends on the file's identity and on its place, so a page that is sound but misplaced
  // fails too.
  ByteWriter tail;
  if (body.size() >= CheckedFile::smallest_body_with_pieces) {
    constexpr std::uint64_t size = CheckedFile::piece_size;
    for (std::uint64_t piece = 0; piece * size < body.size(); ++piece)
      tail.word(checksum_of_piece(body.substr(piece * size, size), identity + piece));
  }
  for (std::uint64_t page = 0; page * CheckedFile::page_size < body.size(); ++page) {
    tail.word(hash_of(body.substr(page * CheckedFile::page_size, CheckedFile::page_size), identity + page));
  }
  tail.word<std::uint64_t>(body.size());
  tail.word(identity);
  bytes_.append(tail.bytes()).append(magic);
  return std::move(bytes_);
}

CheckedFile::CheckedFile(disk::Mapping mapping) : mapping_(std::move(mapping)), size_(mapping_->size()) {
  read_trailer();
}

CheckedFile::CheckedFile(std::string bytes)
    : owned_(std::move(bytes)), size_(owned_.size()), in_place_(owned_.data()) {
  read_trailer();
}

void CheckedFile::read_trailer() {
  if (size_ < trailer_size) throw_damaged("a file is cut short");
  makes_copies_ = mapping_ && mapping_->has_descriptor();
  if (makes_copies_) {
    // One read fetches the trailer and the pages' checksums, of which there is at most one for each page of
    // the file.
    const std::uint64_t tail_size = std::min(size_, (size_ / page_size + 1) * word_size + trailer_size);
    tail_.resize(tail_size <= longest_tail ? tail_size : trailer_size);
    mapping_->copy(size_ - tail_.size(), tail_);
  } else {
    tail_.assign(in_place() + size_ - trailer_size, trailer_size);
  }
  if (!tail_.ends_with(magic)) throw_damaged("a file is cut short");
  ByteReader trailer(std::string_view(tail_).substr(tail_.size() - trailer_size));
  body_size_ = trailer.word<std::uint64_t>();
  identity_ = trailer.word<std::uint64_t>();
  const std::uint64_t pieces = parts_of(body_size_, piece_size);
  page_checksums_ = size_ - trailer_size - parts_of(body_size_, page_size) * word_size;
  if (body_size_ < word_size || body_size_ > size_ ||
      (page_checksums_ != body_size_ && page_checksums_ != body_size_ + pieces * sizeof(PieceChecksum)))
    throw_damaged("a file has the wrong size");
  verified_ = std::vector<std::atomic<std::uint64_t>>(pieces / 64 + 1);
}

const char* CheckedFile::in_place() const {
  if (in_place_.load(std::memory_order_acquire) == nullptr) {
    const std::lock_guard lock(mutex_);
    in_place_.store(mapping_->map(), std::memory_order_release);
  }
  return in_place_.load(std::memory_order_relaxed);
}

void CheckedFile::release() const {
  const std::lock_guard lock(mutex_);
  if (mapping_) mapping_->release();
}

void CheckedFile::verify_page(std::uint64_t page, const char* content, std::uint64_t checksum) const {
  if (hash_of({content, std::min(page_size, body_size_ - page * page_size)}, identity_ + page) != checksum)
    throw_damaged("a page fails its checksum");
}

void CheckedFile::verify_page_in_place(std::uint64_t page) const {
  const char* bytes = in_place();
  verify_page(page, bytes + page * page_size,
              load<std::uint64_t>(bytes + page_checksums_ + page * word_size));
}

void CheckedFile::verify() const {
  // In a file with pieces this checks only those, so the pages' checksums are checked as well.
  checked_in_place(0, body_size_);
  for (std::uint64_t page = 0; page_checksums_ > body_size_ && page * page_size < body_size_; ++page)
    verify_page_in_place(page);
}

const char* CheckedFile::find_copy(std::uint64_t page) const {
  for (std::uint64_t slot = page;
       const Copy* copy = copy_table_[slot % copy_slots].load(std::memory_order_acquire); ++slot) {
    if (copy->page == page) return copy->bytes.data();
  }
  return nullptr;
}

const char* CheckedFile::make_copy(std::uint64_t page) const {
  if (!makes_copies_.load(std::memory_order_relaxed)) return nullptr;
  const std::uint64_t size = std::min(page_size, body_size_ - page * page_size);
  const std::lock_guard lock(mutex_);
  makes_copies_ = mapping_->has_descriptor() && copies_.size() < copied_pages;
  if (!makes_copies_) return nullptr;
  Copy& copy = *copies_.emplace_back(std::make_unique_for_overwrite<Copy>());
  copy.page = page;
  mapping_->copy(page * page_size, std::span(copy.bytes).first(size));
  std::array<char, word_size> checksum{};
  const std::uint64_t from_end = size_ - page_checksums_ - page * word_size;
  if (from_end <= tail_.size()) {
    tail_.copy(checksum.data(), word_size, tail_.size() - from_end);
  } else {
    mapping_->copy(size_ - from_end, checksum);
  }
  verify_page(page, copy.bytes.data(), load<std::uint64_t>(checksum.data()));
  std::uint64_t slot = page;
  while (copy_table_[slot % copy_slots].load(std::memory_order_relaxed) != nullptr) ++slot;
  copy_table_[slot % copy_slots].store(&copy, std::memory_order_release);
  return copy.bytes.data();
}

std::string_view CheckedFile::checked_slowly(std::uint64_t offset, std::uint64_t size) const {
  if (offset % page_size + size <= page_size && makes_copies_.load(std::memory_order_relaxed)) {
    const char* copy = find_copy(offset / page_size);
    if (copy == nullptr) copy = make_copy(offset / page_size);
    if (copy != nullptr) return {copy + offset % page_size, size};
  }
  return checked_in_place(offset, size);
}

std::string_view CheckedFile::checked_in_place(std::uint64_t offset, std::uint64_t size) const {
  constexpr std::uint64_t pieces_in_page = page_size / piece_size;
  const char* bytes = in_place();
  const std::string_view body(bytes, body_size_);
  for (std::uint64_t piece = offset / piece_size; piece * piece_size < offset + size; ++piece) {
    if (is_verified_in_place(piece)) continue;
    std::uint64_t verified = std::uint64_t{1} << piece % 64;
    // A small file has no checksums for pieces, so the page's vouches for all eight of them.
    if (page_checksums_ == body_size_) {
      verify_page_in_place(piece / pieces_in_page);
      verified = ((std::uint64_t{1} << pieces_in_page) - 1) << (piece - piece % pieces_in_page) % 64;
    } else if (load<PieceChecksum>(bytes + body_size_ + piece * sizeof(PieceChecksum)) !=
               checksum_of_piece(body.substr(piece * piece_size, piece_size), identity_ + piece)) {
      throw_damaged("a page fails its checksum");
    }
    verified_[piece / 64].fetch_or(verified, std::memory_order_release);
  }
  return {bytes + offset, size};
}

std::vector<Section> CheckedFile::sections() const {
  const std::uint64_t table_end = body_size_ - word_size;
  const auto count = load<std::uint64_t>(checked(table_end, word_size).data());
  if (count > table_end / (2 * word_size)) throw_damaged("a file has too many sections");
  const Column<std::uint64_t> table(Section(*this, table_end - count * 2 * word_size, count * 2 * word_size));
  std::vector<Section> sections;
  for (std::uint64_t number = 0; number < count; ++number) {
    const std::uint64_t offset = table[2 * number];
    const std::uint64_t size = table[2 * number + 1];
    if (offset > table_end || size > table_end - offset) throw_damaged("a section lies outside its file");
    sections.emplace_back(*this, offset, size);
  }
  return sections;
}

}  // namespace stoa
