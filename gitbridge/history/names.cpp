#include "gitbridge/history/names.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/limits.hpp"

namespace stoa::git {

std::size_t NameList::bucket_of(std::string_view wanted) const {
  assert(!buckets_.empty());
  std::size_t bucket = hash_of(wanted) & (buckets_.size() - 1);
  while (buckets_[bucket] != 0 && name(first_ + buckets_[bucket] - 1) != wanted)
    bucket = (bucket + 1) & (buckets_.size() - 1);
  return bucket;
}

std::optional<std::uint32_t> NameList::find(std::string_view wanted) const {
  const std::uint32_t held = buckets_[bucket_of(wanted)];
  return held == 0 ? std::nullopt : std::optional(first_ + held - 1);
}

std::uint32_t NameList::add(std::string_view added) {
  if (end() >= limits::names || bytes_.size() + added.size() > UINT32_MAX) {
    throw Error(ErrorCode::limit,
                "the history has more than 50,000,000 commits, blobs or paths, or 4 GiB of paths");
  }
  bytes_.append(added);
  starts_.push_back(static_cast<std::uint32_t>(bytes_.size()));
  std::uint32_t unplaced = size() - 1;
  // The table stays at most half full, so that probes are short. Growing places all names anew, so it grows
  // fourfold and seldom.
  if (2 * std::size_t{size()} > buckets_.size()) {
    buckets_.assign(4 * buckets_.size(), 0);
    unplaced = 0;
  }
  for (; unplaced < size(); ++unplaced) buckets_[bucket_of(name(first_ + unplaced))] = unplaced + 1;
  return end() - 1;
}

void NameList::reorder(const std::vector<std::uint32_t>& numbers) {
  buckets_ = std::vector<std::uint32_t>();
  std::string bytes;
  bytes.reserve(bytes_.size());
  std::vector<std::uint32_t> starts = {0};
  starts.reserve(starts_.size());
  for (const std::uint32_t number : numbers) {
    bytes.append(name(number));
    starts.push_back(static_cast<std::uint32_t>(bytes.size()));
  }
  bytes_ = std::move(bytes);
  starts_ = std::move(starts);
}

void NameList::write(CheckedFileWriter& file) const {
  // Object ids all have one length, and then need no table of starts.
  std::uint32_t width = size() == 0 ? 0 : starts_[1];
  // The first bytes of each name are kept beside its number. They settle most comparisons without a look at
  // the names themselves.
  struct SortKey {
    std::uint32_t prefix = 0;
    std::uint32_t number = 0;
  };
  std::vector<SortKey> keys(size());
  for (std::uint32_t index = 0; index < size(); ++index) {
    const std::string_view text = name(first_ + index);
    if (text.size() != width) width = 0;
    keys[index].number = first_ + index;
    for (std::size_t at = 0; at < sizeof(SortKey::prefix); ++at) {
      keys[index].prefix =
          keys[index].prefix << 8 | (at < text.size() ? static_cast<unsigned char>(text[at]) : 0U);
    }
  }
  std::ranges::sort(keys, [&](const auto& one, const auto& other) {
    if (one.prefix != other.prefix) return one.prefix < other.prefix;
    return std::pair(name(one.number), one.number) < std::pair(name(other.number), other.number);
  });
  std::vector<std::uint32_t> sorted(size());
  std::ranges::transform(keys, sorted.begin(), &SortKey::number);
  file.add(std::vector{first_, width});
  file.add(bytes_);
  file.add(width == 0 ? bytes_of(starts_) : std::string_view());
  file.add(sorted);
}

NameTable::NameTable(SectionReader& sections) {
  const Column<std::uint32_t> header(sections.next());
  first_ = header[0];
  width_ = header[1];
  bytes_ = sections.next();
  starts_ = Column<std::uint32_t>(sections.next());
  sorted_ = Column<std::uint32_t>(sections.next());
  if (std::uint64_t{first_} + sorted_.size() > limits::names) throw_damaged("there are too many names");
}

std::string_view NameTable::name(std::uint32_t number) const {
  const std::uint64_t index = number - first_;
  if (width_ > 0) return bytes_.bytes(index * width_, width_);
  return bytes_.bytes(starts_[index], starts_[index + 1] - starts_[index]);
}

std::optional<std::uint32_t> NameTable::find(std::string_view wanted) const {
  const std::uint32_t after =
      partition_point(0, sorted_.size(), [&](std::uint32_t rank) { return name(sorted_[rank]) <= wanted; });
  if (after == 0 || name(sorted_[after - 1]) != wanted) return std::nullopt;
  if (sorted_[after - 1] < first_ || sorted_[after - 1] >= end()) throw_damaged("a name has no number");
  return sorted_[after - 1];
}

}  // namespace stoa::git
