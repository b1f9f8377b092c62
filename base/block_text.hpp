// A long text in zstd blocks of equal size, any of which can be read alone.
//
// Reading a line costs the decompression of its block, so blocks should be small. But a small block has
// little to refer back to, and must bring its own tables of codes. A dictionary that all blocks share makes
// up for both.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "base/checked_file.hpp"

struct ZSTD_CCtx_s;
struct ZSTD_DDict_s;

namespace stoa {

class BlockTextWriter;

/// A stored text, which is read through a BlockCache.
class BlockText {
 public:
  BlockText() = default;
  /// Takes the sections that a BlockTextWriter added. Throws Error (damaged_index).
  explicit BlockText(SectionReader& sections);

  std::uint32_t size() const { return size_; }

 private:
  friend class BlockCache;
  friend class BlockTextWriter;
  struct Entry {
    std::uint32_t offset;
    std::uint32_t lines_before;
  };

  /// It is read when the first block is, and serves all threads.
  struct Dictionary {
    std::uint32_t size = 0;
    std::mutex mutex;
    std::shared_ptr<ZSTD_DDict_s> prepared;
  };

  /// Returns the dictionary, or null if the text has none.
  const ZSTD_DDict_s* dictionary() const;

  std::shared_ptr<Dictionary> dictionary_;
  std::uint32_t size_ = 0;
  std::uint32_t block_size_ = 1;
  Column<Entry> entries_;
  Section blocks_;
};

/// Compresses a text as it comes.
class BlockTextWriter {
 public:
  /// The dictionary must be empty, or come from dictionary_for().
  explicit BlockTextWriter(std::uint32_t block_size, std::string dictionary = {})
      : block_size_(block_size),
        dictionary_size_(static_cast<std::uint32_t>(dictionary.size())),
        blocks_(std::move(dictionary)) {}

  /// Returns a dictionary that is made of samples of the text. It is empty if the text is too short to pay
  /// for one.
  static std::string dictionary_for(std::string_view text, std::uint32_t block_size);

  std::uint32_t size() const { return size_; }
  /// Adds to the text. Throws Error (limit) if that would make it 4 GiB.
  void append(std::string_view text);
  /// Adds the sections that a BlockText reads.
  void write(CheckedFileWriter& file) &&;

 private:
  void prepare_context();
  void compress(std::string_view block);

  std::uint32_t block_size_;
  std::uint32_t dictionary_size_;
  std::uint32_t size_ = 0;
  std::uint32_t lines_ = 0;
  std::string open_block_;
  std::string blocks_;  // The dictionary comes first.
  std::vector<BlockText::Entry> entries_;
  std::shared_ptr<ZSTD_CCtx_s> context_;
};

/// Decompresses blocks, and keeps some. It is for one thread. The texts must outlive it, and stay in place.
class BlockCache {
 public:
  struct Block {
    std::uint32_t offset = 0;  ///< Its first byte lies here in the text.
    std::uint32_t lines_before = 0;
    std::string bytes;
  };

  explicit BlockCache(std::size_t capacity) : capacity_(capacity) {}
  BlockCache(const BlockCache&) = delete;
  BlockCache& operator=(const BlockCache&) = delete;
  BlockCache(BlockCache&&) = default;
  BlockCache& operator=(BlockCache&&) = default;
  ~BlockCache() = default;

  /// Returns the block that holds this position, which is valid until the next call. Throws Error
  /// (damaged_index).
  const Block& block_at(const BlockText& text, std::uint64_t position);
  /// Returns the bytes of [begin, end). Throws Error (damaged_index) unless the text has them.
  std::string read(const BlockText& text, std::uint64_t begin, std::uint64_t end);
  /// Drops all blocks, so that their memory serves for the next.
  void forget();

 private:
  struct Slot {
    std::size_t place = 0;  ///< This is its index in the table.
    const BlockText* text = nullptr;
    Block block;
  };

  static void decompress(const BlockText& text, std::uint32_t number, Block& block);

  std::size_t capacity_;
  std::vector<Slot*> table_;
  std::deque<Slot> slots_;
  std::size_t slots_in_use_ = 0;  // These are the first ones. The others keep their memory for later.
};

}  // namespace stoa
