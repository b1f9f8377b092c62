#include "base/checked_file.hpp"

#include <algorithm>
#include <utility>

namespace stoa {
namespace {

constexpr std::string_view magic = "git-stoa";
constexpr std::uint64_t word_size = sizeof(std::uint64_t);
constexpr std::uint64_t trailer_size = 2 * word_size + magic.size();

}  // namespace

void CheckedFileWriter::add(std::string_view section) {
  bounds_.push_back(bytes_.size());
  bounds_.push_back(section.size());
  bytes_.append(section);
  bytes_.resize((bytes_.size() + word_size - 1) / word_size * word_size);
}

std::string CheckedFileWriter::finish() && {
  bounds_.push_back(bounds_.size() / 2);
  bytes_.append(bytes_of(bounds_));
  const std::string_view body = bytes_;
  const std::uint64_t identity = hash_of(body);
  ByteWriter tail;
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
  if (mapping_ && mapping_->has_descriptor()) {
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
  const std::uint64_t pages = (body_size_ + page_size - 1) / page_size;
  if (body_size_ < word_size || body_size_ > size_ || body_size_ + pages * word_size + trailer_size != size_)
    throw_damaged("a file has the wrong size");
  verified_ = std::vector<std::atomic<std::uint64_t>>(pages / 64 + 1);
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

const char* CheckedFile::find_copy(std::uint64_t page) const {
  for (std::uint64_t slot = page;
       const Copy* copy = copy_table_[slot % copy_slots].load(std::memory_order_acquire); ++slot) {
    if (copy->page == page) return copy->bytes.data();
  }
  return nullptr;
}

const char* CheckedFile::load_page(std::uint64_t page) const {
  if (const char* copied = find_copy(page)) return copied;
  const std::uint64_t size = std::min(page_size, body_size_ - page * page_size);
  std::unique_lock lock(mutex_);
  if (!mapping_ || !mapping_->has_descriptor() || copies_.size() == copied_pages) {
    lock.unlock();
    return checked_in_place(page * page_size, size).data();
  }
  Copy& copy = *copies_.emplace_back(std::make_unique_for_overwrite<Copy>());
  copy.page = page;
  mapping_->copy(page * page_size, std::span(copy.bytes).first(size));
  std::array<char, word_size> checksum{};
  const std::uint64_t from_end = size_ - body_size_ - page * word_size;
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

std::string_view CheckedFile::checked_in_place(std::uint64_t offset, std::uint64_t size) const {
  const char* bytes = in_place();
  for (std::uint64_t page = offset / page_size; page * page_size < offset + size; ++page) {
    if (is_verified_in_place(page)) continue;
    verify_page(page, bytes + page * page_size, load<std::uint64_t>(bytes + body_size_ + page * word_size));
    verified_[page / 64].fetch_or(std::uint64_t{1} << page % 64, std::memory_order_release);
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
