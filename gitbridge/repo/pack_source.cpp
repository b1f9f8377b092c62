// Reads the common case, a small object in a sound pack, and leaves all else to another source.
//
// A fifth of a first index would go into zlib, to which libgit2 is tied. libdeflate is quicker,
// but has another interface, so packs are read here. That also spares a story the start of libgit2.
#include <libdeflate.h>

#include <algorithm>
#include <cstring>
#include <new>

#include "base/bytes.hpp"
#include "base/lru_cache.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/pack_file.hpp"

namespace stoa::git {
namespace {

/// git makes no longer chains of deltas, so this ends one that goes round in a circle.
constexpr std::size_t longest_delta_chain = 4096;

struct NewObject {
  Object object;
  char* bytes = nullptr;
};

NewObject allocate_object(ObjectType type, std::size_t size) {
  std::shared_ptr<char> block = unfilled_bytes(size);
  char* bytes = block.get();
  return {{type, {bytes, size}, std::move(block)}, bytes};
}

ObjectType object_type_of(PackFile::Entry::Type type) {
  if (type == PackFile::Entry::Type::commit) return ObjectType::commit;
  if (type == PackFile::Entry::Type::tree) return ObjectType::tree;
  return type == PackFile::Entry::Type::blob ? ObjectType::blob : ObjectType::other;
}

/// Takes one of the two sizes with which a delta starts off it.
std::optional<std::uint64_t> take_delta_size(std::string_view& delta) {
  std::uint64_t size = 0;
  for (unsigned shift = 0; shift < 63 && !delta.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(delta.front());
    delta.remove_prefix(1);
    size |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return size;
  }
  return std::nullopt;
}

/// Takes one instruction off a delta, and returns the bytes that it stands for. If it is damaged, those are
/// none.
std::string_view take_delta_part(std::string_view& delta, std::string_view base) {
  const auto instruction = static_cast<unsigned char>(delta.front());
  delta.remove_prefix(1);
  if (instruction < 0x80) {
    if (instruction > delta.size()) return {};
    const std::string_view inserted = delta.substr(0, instruction);
    delta.remove_prefix(instruction);
    return inserted;
  }
  // Four bits say which bytes of the offset follow, and three which of the length.
  std::uint64_t fields = 0;
  for (unsigned bit = 0; bit < 7; ++bit) {
    if ((instruction >> bit & 1) == 0) continue;
    if (delta.empty()) return {};
    fields |= std::uint64_t{static_cast<unsigned char>(delta.front())} << 8 * bit;
    delta.remove_prefix(1);
  }
  const std::uint64_t offset = fields & UINT32_MAX;
  const std::uint64_t length = fields >> 32 == 0 ? 0x10000 : fields >> 32;
  return offset + length <= base.size() ? base.substr(offset, length) : std::string_view();
}

std::optional<Object> apply_delta(const Object& base, std::string_view delta) {
  if (take_delta_size(delta) != base.bytes.size()) return std::nullopt;
  const std::optional<std::uint64_t> size = take_delta_size(delta);
  if (!size || *size > limits::unasked_object_bytes) return std::nullopt;
  NewObject result = allocate_object(base.type, *size);
  std::size_t filled = 0;
  while (!delta.empty()) {
    const std::string_view part = take_delta_part(delta, base.bytes);
    if (part.empty() || part.size() > *size - filled) return std::nullopt;
    std::memcpy(result.bytes + filled, part.data(), part.size());
    filled += part.size();
  }
  return filled == *size ? std::optional(std::move(result.object)) : std::nullopt;
}

class PackSource : public ObjectSource {
 public:
  PackSource(const std::vector<std::filesystem::path>& folders, std::size_t id_size, OpenSource open_other)
      : open_other_(std::move(open_other)) {
    if (!inflater_) throw std::bad_alloc();
    for (const std::filesystem::path& folder : folders) {
      std::error_code no_packs;
      for (const std::filesystem::directory_entry& file :
           std::filesystem::directory_iterator(folder / "pack", no_packs)) {
        if (file.path().extension() != ".idx" || packs_.size() == limits::mapped_packs) continue;
        if (std::optional<PackFile> pack = PackFile::open(file.path(), id_size))
          packs_.push_back(std::move(*pack));
      }
    }
  }

  std::optional<std::uint64_t> size_of(const ObjectId& id) override {
    const std::optional<Place> place = find(id);
    const std::optional<PackFile::Entry> entry =
        place ? packs_[place->pack].entry_at(place->offset) : std::nullopt;
    if (entry && entry->type != PackFile::Entry::Type::delta) return entry->size;
    const std::optional<Object> delta = entry ? inflate(*entry) : std::nullopt;
    std::string_view sizes = delta ? delta->bytes : "";
    const std::optional<std::uint64_t> size = take_delta_size(sizes) ? take_delta_size(sizes) : std::nullopt;
    return size ? size : other().size_of(id);
  }

  std::optional<Object> read(const ObjectId& id) override {
    std::optional<Object> object = read_if_small(id);
    return object ? object : other().read(id);
  }

  std::optional<Object> read_if_small(const ObjectId& id) override {
    const std::optional<Place> place = find(id);
    return place ? read_at(*place) : std::nullopt;
  }

 private:
  struct Place {
    std::size_t pack = 0;
    std::uint64_t offset = 0;

    std::uint64_t key() const { return offset * limits::mapped_packs + pack; }
  };

  ObjectSource& other() {
    if (!other_) other_ = open_other_();
    return *other_;
  }

  std::optional<Place> find(const ObjectId& id) {
    // An object is likeliest to lie in the pack of the one before.
    for (std::size_t tried = 0; tried < packs_.size();
         ++tried, last_pack_ = (last_pack_ + 1) % packs_.size()) {
      if (const std::optional<std::uint64_t> offset = packs_[last_pack_].find(id.bytes()))
        return Place{last_pack_, *offset};
    }
    return std::nullopt;
  }

  std::optional<Object> inflate(const PackFile::Entry& entry) {
    if (entry.size > limits::unasked_object_bytes) return std::nullopt;
    NewObject result = allocate_object(object_type_of(entry.type), entry.size);
    // With no place for the number of bytes that it gives, libdeflate insists on just that many.
    if (libdeflate_zlib_decompress(inflater_.get(), entry.deflated.data(), entry.deflated.size(),
                                   result.bytes, entry.size,
                                   /*actual_out_nbytes_ret=*/nullptr) != LIBDEFLATE_SUCCESS)
      return std::nullopt;
    return std::move(result.object);
  }

  /// Goes down the chain of deltas to a whole object or to one that is kept, and applies them on the way
  /// back.
  std::optional<Object> read_at(Place place) {
    std::optional<Object> object;
    for (chain_.clear(); chain_.empty() || chain_.back().second.type == PackFile::Entry::Type::delta;) {
      if (const Object* kept = kept_.find(place.key())) {
        object = *kept;
        break;
      }
      const std::optional<PackFile::Entry> entry = packs_[place.pack].entry_at(place.offset);
      if (!entry || chain_.size() > longest_delta_chain) return std::nullopt;
      chain_.emplace_back(place, *entry);
      place.offset = entry->base;
    }
    for (; !chain_.empty(); chain_.pop_back()) {
      const std::optional<Object> inflated = inflate(chain_.back().second);
      object = object && inflated ? apply_delta(*object, inflated->bytes) : inflated;
      if (!object) return std::nullopt;
      constexpr std::size_t overhead = 256;
      kept_.insert(chain_.back().first.key(), *object, overhead + object->bytes.size());
    }
    return object;
  }

  std::vector<PackFile> packs_;
  std::size_t last_pack_ = 0;
  std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater_{
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor};
  LruCache<std::uint64_t, Object> kept_{limits::kept_delta_base_bytes};
  std::vector<std::pair<Place, PackFile::Entry>> chain_;  // It is kept only to save allocations.
  OpenSource open_other_;
  std::unique_ptr<ObjectSource> other_;
};

}  // namespace

std::unique_ptr<ObjectSource> pack_source(const std::vector<std::filesystem::path>& folders,
                                          std::size_t id_size, OpenSource open_other) {
  return std::make_unique<PackSource>(folders, id_size, std::move(open_other));
}

}  // namespace stoa::git
