#include "gitbridge/repo/pack_file.hpp"

#include <new>
#include <utility>

#include <stoa/error.hpp>

#include "base/bytes.hpp"

namespace stoa::git {
namespace {

// An index has a signature, a count for each first byte, and then for all objects their ids, their checksums
// and their offsets. An offset with the highest bit is the index of a longer one, and those follow.
constexpr std::string_view index_signature("\377tOc\0\0\0\2", 8);
constexpr std::size_t index_ids_start = index_signature.size() + 256 * sizeof(std::uint32_t);
constexpr std::uint32_t long_offset_flag = std::uint32_t{1} << 31;

constexpr std::size_t pack_header_size = 12;
constexpr unsigned delta_by_distance = 6;
constexpr unsigned delta_by_id = 7;

std::uint32_t big_endian_word(std::string_view bytes, std::uint64_t at) {
  return __builtin_bswap32(load<std::uint32_t>(&bytes[at]));
}

unsigned take_byte(std::string_view& rest) {
  const auto byte = static_cast<unsigned char>(rest.front());
  rest.remove_prefix(1);
  return byte;
}

}  // namespace

PackFile::PackFile(disk::Mapping index, disk::Mapping pack, std::size_t id_size)
    : index_file_(std::move(index)),
      pack_file_(std::move(pack)),
      index_(index_file_.map_and_close()),
      pack_(pack_file_.map_and_close()),
      id_size_(id_size) {}

std::optional<PackFile> PackFile::open(const std::filesystem::path& index, std::size_t id_size) {
  try {
    std::optional<disk::Mapping> ids = disk::Mapping::open(index);
    std::optional<disk::Mapping> objects =
        disk::Mapping::open(std::filesystem::path(index).replace_extension(".pack"));
    if (!ids || !objects) return std::nullopt;
    PackFile pack(std::move(*ids), std::move(*objects), id_size);
    if (pack.is_sound()) return pack;
  } catch (const Error&) {
    // Whoever is asked in its place may do better, or else will name the cause.
  } catch (const std::bad_alloc&) {
    // A pack that does not fit into the address space can still be read in parts.
  }
  return std::nullopt;
}

bool PackFile::is_sound() const {
  if (index_.size() < index_ids_start + 2 * id_size_ || !index_.starts_with(index_signature) ||
      pack_.size() < pack_header_size + id_size_ || !pack_.starts_with("PACK"))
    return false;
  for (unsigned byte = 1; byte <= UINT8_MAX; ++byte) {
    if (objects_up_to(byte) < objects_up_to(byte - 1)) return false;
  }
  // Both end in the pack's checksum, which in the index is followed by its own.
  const std::uint64_t tables =
      std::uint64_t{objects_up_to(UINT8_MAX)} * (id_size_ + 2 * sizeof(std::uint32_t));
  return index_.size() >= index_ids_start + tables + 2 * id_size_ &&
         pack_.ends_with(index_.substr(index_.size() - 2 * id_size_, id_size_));
}

std::uint32_t PackFile::objects_up_to(unsigned first_byte) const {
  return big_endian_word(index_, index_signature.size() + first_byte * sizeof(std::uint32_t));
}

std::optional<std::uint64_t> PackFile::find(std::string_view id) const {
  const auto first_byte = static_cast<unsigned char>(id.front());
  const auto id_at = [&](std::uint32_t number) {
    return index_.substr(index_ids_start + number * id_size_, id_size_);
  };
  const std::uint32_t end = objects_up_to(first_byte);
  const std::uint32_t number = partition_point(first_byte == 0 ? 0 : objects_up_to(first_byte - 1U), end,
                                               [&](std::uint32_t other) { return id_at(other) < id; });
  if (number == end || id_at(number) != id) return std::nullopt;

  const std::uint64_t objects = objects_up_to(UINT8_MAX);
  const std::uint64_t offsets = index_ids_start + objects * (id_size_ + sizeof(std::uint32_t));
  const std::uint32_t offset = big_endian_word(index_, offsets + number * sizeof(std::uint32_t));
  if (offset < long_offset_flag) return offset;
  const std::uint64_t at =
      offsets + objects * sizeof(std::uint32_t) + (offset - long_offset_flag) * sizeof(std::uint64_t);
  if (at + sizeof(std::uint64_t) > index_.size()) return std::nullopt;
  return __builtin_bswap64(load<std::uint64_t>(&index_[at]));
}

// The first byte has the type and four bits of the size. Its highest bit says that seven more follow.
std::optional<PackFile::Entry> PackFile::entry_at(std::uint64_t offset) const {
  if (offset < pack_header_size || offset >= pack_.size()) return std::nullopt;
  std::string_view rest = pack_.substr(offset);
  unsigned byte = take_byte(rest);
  const unsigned type = byte >> 4 & 7;
  Entry entry{.size = byte & 15};
  for (unsigned shift = 4; byte >= 0x80; shift += 7) {
    if (rest.empty() || shift > 57) return std::nullopt;
    byte = take_byte(rest);
    entry.size |= std::uint64_t{byte & 0x7f} << shift;
  }
  if (type == delta_by_distance || type == delta_by_id) {
    const std::optional<std::uint64_t> base =
        type == delta_by_id ? base_by_id(rest) : base_by_distance(offset, rest);
    if (!base) return std::nullopt;
    entry.base = *base;
  } else {
    entry.type = static_cast<Entry::Type>(type);
    if (entry.type < Entry::Type::commit || entry.type > Entry::Type::tag) return std::nullopt;
  }
  entry.deflated = rest;
  return entry;
}

// The distance has seven bits in a byte, the highest first. Each further byte also adds 1 to those before it.
std::optional<std::uint64_t> PackFile::base_by_distance(std::uint64_t offset, std::string_view& rest) {
  for (std::uint64_t distance = 0; !rest.empty() && distance <= offset; ++distance) {
    const unsigned byte = take_byte(rest);
    distance = distance << 7 | (byte & 0x7f);
    if (byte < 0x80) return distance <= offset ? std::optional(offset - distance) : std::nullopt;
  }
  return std::nullopt;
}

std::optional<std::uint64_t> PackFile::base_by_id(std::string_view& rest) const {
  if (rest.size() < id_size_) return std::nullopt;
  const std::string_view id = rest.substr(0, id_size_);
  rest.remove_prefix(id_size_);
  return find(id);
}

}  // namespace stoa::git
