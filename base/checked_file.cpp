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

CheckedFile::CheckedFile(disk::Mapping mapping) : mapping_(std::move(mapping)), bytes_(mapping_->bytes()) {
  read_trailer();
}

CheckedFile::CheckedFile(std::string bytes) : owned_(std::move(bytes)), bytes_(owned_) { read_trailer(); }

void CheckedFile::read_trailer() {
  std::string last(trailer_size, '\0');
  if (bytes_.size() >= trailer_size) copy(bytes_.size() - trailer_size, last);
  if (!last.ends_with(magic)) throw_damaged("a file is cut short");
  ByteReader trailer(last);
  body_size_ = trailer.word<std::uint64_t>();
  identity_ = trailer.word<std::uint64_t>();
  const std::uint64_t pages = (body_size_ + page_size - 1) / page_size;
  if (body_size_ < word_size || body_size_ > bytes_.size() ||
      body_size_ + pages * word_size + trailer_size != bytes_.size()) {
    throw_damaged("a file has the wrong size");
  }
  pages_ = std::vector<std::atomic<const char*>>(pages);
}

void CheckedFile::copy(std::uint64_t offset, std::span<char> into) const {
  if (mapping_) return mapping_->copy(offset, into);
  bytes_.copy(into.data(), into.size(), offset);
}

const char* CheckedFile::verify_page(std::uint64_t page, const char* content, std::uint64_t checksum) const {
  if (hash_of({content, std::min(page_size, body_size_ - page * page_size)}, identity_ + page) != checksum) {
    throw_damaged("a page fails its checksum");
  }
  pages_[page].store(content, std::memory_order_release);
  return content;
}

const char* CheckedFile::load_page(std::uint64_t page) const {
  const std::lock_guard lock(copies_mutex_);
  const std::uint64_t size = std::min(page_size, body_size_ - page * page_size);
  if (!mapping_ || copies_.size() == copied_pages) return checked_in_place(page * page_size, size).data();
  std::array<char, page_size>& content =
      *copies_.emplace_back(std::make_unique<std::array<char, page_size>>());
  std::array<char, word_size> checksum{};
  copy(page * page_size, std::span(content).first(size));
  copy(body_size_ + page * word_size, checksum);
  return verify_page(page, content.data(), load<std::uint64_t>(checksum.data()));
}

std::string_view CheckedFile::checked_in_place(std::uint64_t offset, std::uint64_t size) const {
  for (std::uint64_t page = offset / page_size; page * page_size < offset + size; ++page) {
    if (pages_[page].load(std::memory_order_acquire) != nullptr) continue;
    verify_page(page, &bytes_[page * page_size], load<std::uint64_t>(&bytes_[body_size_ + page * word_size]));
  }
  return {bytes_.data() + offset, size};
}

std::vector<Section> CheckedFile::sections() const {
  const std::uint64_t table_end = body_size_ - word_size;
  const auto count = load<std::uint64_t>(checked(table_end, word_size).data());
  if (count > table_end / (2 * word_size)) throw_damaged("a file has too many sections");
  ByteReader table(checked(table_end - count * 2 * word_size, count * 2 * word_size));
  std::vector<Section> sections;
  while (!table.at_end()) {
    const auto offset = table.word<std::uint64_t>();
    const auto size = table.word<std::uint64_t>();
    if (offset > table_end || size > table_end - offset) throw_damaged("a section lies outside its file");
    sections.emplace_back(*this, offset, size);
  }
  return sections;
}

}  // namespace stoa
