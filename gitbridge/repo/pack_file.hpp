// One of git's packs with its index, as gitformat-pack(5) specifies them.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>

#include "base/disk.hpp"

namespace stoa::git {

/// For one thread. Its members give nothing for what they do not understand, be it damage or a newer form.
class PackFile {
 public:
  /// What stands at some offset of the pack.
  struct Entry {
    /// These are git's numbers for the types. A delta has that of its base, and `base` is set.
    enum class Type : std::uint8_t { delta = 0, commit = 1, tree = 2, blob = 3, tag = 4 };

    Type type = Type::delta;
    std::uint64_t size = 0;  ///< So many bytes are deflated, which are a delta's own.
    std::uint64_t base = 0;
    std::string_view deflated;  ///< This goes on to the end of the pack.
  };

  /// Opens the pack of an index of version 2, whose ids have this many bytes.
  static std::optional<PackFile> open(const std::filesystem::path& index, std::size_t id_size);

  /// Returns the offset of an object. It takes a binary search.
  std::optional<std::uint64_t> find(std::string_view id) const;
  /// Returns the entry at an offset. Its bytes live as long as the pack.
  std::optional<Entry> entry_at(std::uint64_t offset) const;

 private:
  PackFile(disk::Mapping index, disk::Mapping pack, std::size_t id_size);

  bool is_sound() const;
  /// Returns how many objects have ids that start with at most this byte.
  std::uint32_t objects_up_to(unsigned first_byte) const;
  /// These two take the name of a delta's base off its bytes, and return the base's offset.
  static std::optional<std::uint64_t> base_by_distance(std::uint64_t offset, std::string_view& rest);
  std::optional<std::uint64_t> base_by_id(std::string_view& rest) const;

  disk::Mapping index_file_;
  disk::Mapping pack_file_;
  std::string_view index_;
  std::string_view pack_;
  std::size_t id_size_;
};

}  // namespace stoa::git
