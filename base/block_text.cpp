#include "base/block_text.hpp"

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

}  // namespace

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
  if (!context_) context_.reset(ZSTD_createCCtx(), ZSTD_freeCCtx);
  if (!context_) throw std::bad_alloc();
  const std::size_t start = blocks_.size();
  entries_.push_back({static_cast<std::uint32_t>(start), lines_});
  blocks_.resize(start + ZSTD_compressBound(block.size()));
  const std::size_t size = ZSTD_compressCCtx(context_.get(), &blocks_[start], blocks_.size() - start,
                                             block.data(), block.size(), compression_level);
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();  // With room enough, nothing else can fail.
  blocks_.resize(start + size);
  lines_ += count_lines(block);
}

void BlockTextWriter::write(CheckedFileWriter& file) && {
  if (!open_block_.empty()) compress(open_block_);
  entries_.push_back({static_cast<std::uint32_t>(blocks_.size()), lines_});
  file.add(std::vector{size_, block_size_});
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
}

void BlockCache::ContextDeleter::operator()(ZSTD_DCtx_s* context) const { ZSTD_freeDCtx(context); }

const BlockCache::Block& BlockCache::block_at(const BlockText& text, std::uint64_t position) {
  if (position >= text.size_) throw_damaged("a position lies outside the stored text");
  const auto number = static_cast<std::uint32_t>(position / text.block_size_);
  slots_.resize(capacity_);
  // Neighbouring blocks take neighbouring slots, from a start that differs between texts.
  std::unique_ptr<Slot>& slot = slots_[(std::size_t{text.size_} + number) % capacity_];
  if (!slot) {
    if (spare_slots_.empty()) spare_slots_.push_back(std::make_unique<Slot>());
    slot = std::move(spare_slots_.back());
    spare_slots_.pop_back();
  }
  if (slot->text != &text || slot->block.offset != number * text.block_size_) {
    slot->text = nullptr;
    decompress(text, number, slot->block);
    slot->text = &text;
  }
  return slot->block;
}

void BlockCache::forget() {
  for (std::unique_ptr<Slot>& slot : slots_) {
    if (slot) spare_slots_.push_back(std::move(slot));
  }
}

void BlockCache::decompress(const BlockText& text, std::uint32_t number, Block& block) {
  if (!context_) context_.reset(ZSTD_createDCtx());
  if (!context_) throw std::bad_alloc();
  const BlockText::Entry entry = text.entries_[number];
  const std::string_view packed =
      text.blocks_.bytes(entry.offset, text.entries_[number + 1].offset - entry.offset);
  block.offset = number * text.block_size_;
  block.lines_before = entry.lines_before;
  block.bytes.resize(std::min(text.block_size_, text.size_ - block.offset));
  if (ZSTD_decompressDCtx(context_.get(), block.bytes.data(), block.bytes.size(), packed.data(),
                          packed.size()) != block.bytes.size()) {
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
