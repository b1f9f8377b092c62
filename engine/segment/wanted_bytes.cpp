#include "engine/segment/wanted_bytes.hpp"

#include <cassert>

namespace stoa {
namespace {

/// Joining copies every fragment, which pays once so many stretches must be moved through each version.
constexpr std::size_t most_stretches = 24;

}  // namespace

SheetStretch WantedBytes::start(VersionId version, std::span<const Fragment> fragments) {
  assert(!fragments.empty());
  if (sheets_.empty()) sheets_.emplace_back();
  sheets_.erase(sheets_.begin() + 1, sheets_.end());
  sheets_.front().assign(fragments.begin(), fragments.end());
  left_apart_ = 0;
  return {version, fragments.front().begin, fragments.back().end};
}

SheetStretch WantedBytes::cut(SheetStretch& stretch, Offset end) const {
  assert(stretch.begin < end);
  SheetStretch part = stretch;
  if (end >= stretch.end) {
    stretch.begin = stretch.end;
    return part;
  }
  const Offset on_sheet = end + stretch.shift;
  const auto next = std::ranges::upper_bound(sheets_[stretch.sheet], on_sheet, {}, &Fragment::end);
  part.end = next->begin < on_sheet ? end : std::prev(next)->end - stretch.shift;
  stretch.begin = std::max(next->begin, on_sheet) - stretch.shift;
  return part;
}

void WantedBytes::tidy(std::vector<SheetStretch>& stretches, std::span<const SheetStretch> others) {
  if (stretches.size() <= most_stretches + 2 * left_apart_) return;
  if (!std::ranges::is_sorted(stretches, {}, &SheetStretch::begin))
    std::ranges::sort(stretches, {}, &SheetStretch::begin);
  spare_.clear();
  const VersionId version = stretches.front().version;
  // Text that was copied twice is wanted twice, and a sheet can have it only once.
  std::erase_if(stretches, [&](const SheetStretch& stretch) {
    if (!spare_.empty() && stretch.begin < spare_.back().end) return false;
    for_each(stretch, [&](const Fragment& fragment) { spare_.push_back(fragment); });
    return true;
  });
  left_apart_ = stretches.size();

  std::vector<bool> is_used(sheets_.size() + 1);
  for (const SheetStretch& stretch : stretches) is_used[stretch.sheet] = true;
  for (const SheetStretch& stretch : others) is_used[stretch.sheet] = true;
  const auto unused =
      static_cast<std::uint32_t>(std::find(is_used.begin(), is_used.end(), false) - is_used.begin());
  if (unused == sheets_.size()) sheets_.emplace_back();
  stretches.push_back({version, spare_.front().begin, spare_.back().end, /*shift=*/0, unused});
  sheets_[unused].swap(spare_);
}

}  // namespace stoa
