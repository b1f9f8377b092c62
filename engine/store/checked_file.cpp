#include "engine/store/checked_file.hpp"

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
  if (bytes_.size() < trailer_size || !bytes_.ends_with(magic)) throw_damaged("a file is cut short");
  ByteReader trailer(bytes_.substr(bytes_.size() - trailer_size));
  body_size_ = trailer.word<std::uint64_t>();
  identity_ = trailer.word<std::uint64_t>();
  const std::uint64_t pages = (body_size_ + page_size - 1) / page_size;
  if (body_size_ < word_size || body_size_ > bytes_.size() ||
      body_size_ + pages * word_size + trailer_size != bytes_.size()) {
    throw_damaged("a file has the wrong size");
  }
  verified_ = std::vector<std::atomic<bool>>(pages);
}

void CheckedFile::verify_page(std::uint64_t page) const {
  const std::uint64_t offset = page * page_size;
  const std::string_view content = bytes_.substr(offset, std::min(page_size, body_size_ - offset));
  if (hash_of(content, identity_ + page) != load<std::uint64_t>(&bytes_[body_size_ + page * word_size])) {
    throw_damaged("a page fails its checksum");
  }
  verified_[page].store(true, std::memory_order_relaxed);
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
