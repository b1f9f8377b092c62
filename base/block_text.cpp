#include "base/block_text.hpp"

#include <zdict.h>
#include <zstd.h>

#include <algorithm>
#include <cassert>
#include <new>

#include <stoa/error.hpp>

#include "base/strings.hpp"

namespace stoa {

namespace {

/// This is zstd's default. A reader need not know it.
constexpr int compression_level = 3;

constexpr std::uint32_t largest_block = 1 << 20;

/// A dictionary is this many pieces of the text, taken at even distances. One that zstd trains compresses
/// about as well, and takes four times as long to make.
constexpr std::size_t dictionary_pieces = 128;
constexpr std::size_t dictionary_piece_bytes = 256;
constexpr std::size_t dictionary_bytes = dictionary_pieces * dictionary_piece_bytes;
constexpr std::size_t shortest_with_dictionary = 32 * dictionary_bytes;
/// Its tables of codes are those that suit this many blocks.
constexpr std::size_t sampled_blocks = 128;

/// Returns `count` pieces of a text, from even distances. They must fit into it.
std::string samples_of(std::string_view text, std::size_t count, std::size_t piece_bytes) {
  std::string samples;
  for (std::size_t number = 1; number <= count; ++number)
    samples += text.substr(number * (text.size() - piece_bytes) / (count + 1), piece_bytes);
  return samples;
}

}  // namespace

std::string BlockTextWriter::dictionary_for(std::string_view text, std::uint32_t block_size) {
  if (text.size() < std::max<std::size_t>(shortest_with_dictionary, block_size)) return {};
  const std::string content = samples_of(text, dictionary_pieces, dictionary_piece_bytes);
  // One block fewer keeps these samples from starting where the pieces do.
  const std::vector<std::size_t> sizes(sampled_blocks - 1, block_size);
  const std::string samples = samples_of(text, sizes.size(), block_size);
  std::string dictionary(dictionary_bytes, '\0');
  const std::size_t size = ZDICT_finalizeDictionary(
      dictionary.data(), dictionary.size(), content.data(), content.size(), samples.data(), sizes.data(),
      static_cast<unsigned>(sizes.size()), {.compressionLevel = compression_level});
  // zstd refuses samples that do not compress, and those need no dictionary.
  dictionary.resize(ZDICT_isError(size) != 0 ? 0 : size);
  return dictionary;
}

void BlockTextWriter::prepare_context() {
  context_.reset(ZSTD_createCCtx(), ZSTD_freeCCtx);
  if (!context_) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, compression_level);
  // A reader knows the dictionary, so a block need not name it.
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_dictIDFlag, 0);
  if (ZSTD_isError(ZSTD_CCtx_loadDictionary(context_.get(), blocks_.data(), dictionary_size_)) != 0)
    throw std::bad_alloc();
}

void BlockTextWriter::append(std::string_view text) {
  if (text.size() > UINT32_MAX - size_)
    throw Error(ErrorCode::limit, "the index needs more than 4 GiB in one table");
  size_ += static_cast<std::uint32_t>(text.size());
  while (!text.empty()) {
    const std::string_view part = text.substr(0, block_size_ - open_block_.size());
    text.remove_prefix(part.size());
    open_block_.append(part);
    if (open_block_.size() < block_size_) break;
    compress(open_block_);
    open_block_.clear();
  }
}

void BlockTextWriter::compress(std::string_view block) {
  if (!context_) prepare_context();
  const std::size_t start = blocks_.size();
  entries_.push_back({static_cast<std::uint32_t>(start), lines_});
  blocks_.resize(start + ZSTD_compressBound(block.size()));
  const std::size_t size =
      ZSTD_compress2(context_.get(), &blocks_[start], blocks_.size() - start, block.data(), block.size());
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();  // With room enough, nothing else can fail.
  blocks_.resize(start + size);
  lines_ += count_lines(block);
}

void BlockTextWriter::write(CheckedFileWriter& file) && {
  if (!open_block_.empty()) compress(open_block_);
  entries_.push_back({static_cast<std::uint32_t>(blocks_.size()), lines_});
  file.add(std::vector{size_, block_size_, dictionary_size_});
  file.add(entries_);
  file.add(std::exchange(blocks_, {}));
}

BlockText::BlockText(SectionReader& sections) {
  const Column<std::uint32_t> header(sections.next());
  size_ = header[0];
  block_size_ = header[1];
  if (block_size_ == 0 || block_size_ > largest_block) throw_damaged("a block size is out of range");
  entries_ = Column<Entry>(sections.next());
  blocks_ = sections.next();
  // The header of formats 1 and 2 has only two words.
  if (header.size() > 2 && header[2] > 0) {
    dictionary_ = std::make_shared<Dictionary>();
    dictionary_->size = header[2];
  }
}

const ZSTD_DDict_s* BlockText::dictionary() const {
  if (!dictionary_) return nullptr;
  const std::lock_guard lock(dictionary_->mutex);
  if (!dictionary_->prepared) {
    const std::string_view bytes = blocks_.bytes(0, dictionary_->size);
    dictionary_->prepared.reset(ZSTD_createDDict(bytes.data(), bytes.size()), ZSTD_freeDDict);
    if (!dictionary_->prepared) throw_damaged("a dictionary of text cannot be read");
  }
  return dictionary_->prepared.get();
}

const BlockCache::Block& BlockCache::block_at(const BlockText& text, std::uint64_t position) {
  if (position >= text.size_) throw_damaged("a position lies outside the stored text");
  const auto number = static_cast<std::uint32_t>(position / text.block_size_);
  table_.resize(capacity_);
  // Neighbouring blocks take neighbouring places, from a start that differs between texts.
  const std::size_t place = (std::size_t{text.size_} + number) % capacity_;
  Slot*& slot = table_[place];
  if (slot == nullptr) {
    if (slots_in_use_ == slots_.size()) slots_.emplace_back();
    slot = &slots_[slots_in_use_];
    slot->place = place;
    ++slots_in_use_;
  }
  if (slot->text != &text || slot->block.offset != number * text.block_size_) {
    slot->text = nullptr;
    decompress(text, number, slot->block);
    slot->text = &text;
  }
  return slot->block;
}

void BlockCache::forget() {
  for (; slots_in_use_ > 0; --slots_in_use_) table_[slots_[slots_in_use_ - 1].place] = nullptr;
}

void BlockCache::decompress(const BlockText& text, std::uint32_t number, Block& block) {
  // A new context asks the processor what it can do, which in a virtual machine is slow.
  thread_local std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(nullptr, ZSTD_freeDCtx);
  if (!context) context.reset(ZSTD_createDCtx());
  if (!context) throw std::bad_alloc();
  const BlockText::Entry entry = text.entries_[number];
  const std::string_view packed =
      text.blocks_.bytes(entry.offset, text.entries_[number + 1].offset - entry.offset);
  block.offset = number * text.block_size_;
  block.lines_before = entry.lines_before;
  block.bytes.resize(std::min(text.block_size_, text.size_ - block.offset));
  if (ZSTD_decompress_usingDDict(context.get(), block.bytes.data(), block.bytes.size(), packed.data(),
                                 packed.size(), text.dictionary()) != block.bytes.size()) {
    throw_damaged("a block of text does not decompress");
  }
}

std::string BlockCache::read(const BlockText& text, std::uint64_t begin, std::uint64_t end) {
  std::string bytes;
  while (begin + bytes.size() < end) {
    const std::uint64_t position = begin + bytes.size();
    const Block& block = block_at(text, position);
    bytes.append(block.bytes, position - block.offset, end - position);
  }
  return bytes;
}

}  // namespace stoa
