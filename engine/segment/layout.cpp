#include "engine/segment/layout.hpp"

namespace stoa {

std::vector<ByteRange> Layout::owned_ranges() const {
  std::vector<ByteRange> found;
  const auto run_of = [&](std::uint32_t run) -> const StoredRun& { return runs[run]; };
  for_each_owned_range(size, static_cast<std::uint32_t>(runs.size()), run_of, [&](ByteRange range) {
    found.push_back(range);
    return true;
  });
  return found;
}

}  // namespace stoa
