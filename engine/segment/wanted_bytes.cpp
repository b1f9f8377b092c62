#include "engine/segment/wanted_bytes.hpp"

#include <cassert>

namespace stoa {
namespace {

/// Joining copies every fragment, which pays once so many strips must be moved through each version.
constexpr std::size_t most_strips = 24;

}  // namespace

Strip WantedBytes::start(VersionId version, std::span<const Fragment> fragments) {
  assert(!fragments.empty());
  if (sheets_.empty()) sheets_.emplace_back();
  sheets_.erase(sheets_.begin() + 1, sheets_.end());
  sheets_.front().assign(fragments.begin(), fragments.end());
  left_apart_ = 0;
  return {version, fragments.front().begin, fragments.back().end};
}

Strip WantedBytes::cut(Strip& strip, Offset end) const {
  assert(strip.begin < end);
  Strip part = strip;
  if (end >= strip.end) {
    strip.begin = strip.end;
    return part;
  }
  const Offset on_sheet = end + strip.shift;
  const auto next = std::ranges::upper_bound(sheets_[strip.sheet], on_sheet, {}, &Fragment::end);
  part.end = next->begin < on_sheet ? end : std::prev(next)->end - strip.shift;
  strip.begin = std::max(next->begin, on_sheet) - strip.shift;
  return part;
}

void WantedBytes::tidy(std::vector<Strip>& strips, std::span<const Strip> others) {
  if (strips.size() <= most_strips + 2 * left_apart_) return;
  if (!std::ranges::is_sorted(strips, {}, &Strip::begin)) std::ranges::sort(strips, {}, &Strip::begin);
  spare_.clear();
  const VersionId version = strips.front().version;
  // Text that was copied twice is wanted twice, and a sheet can have it only once.
  std::erase_if(strips, [&](const Strip& strip) {
    if (!spare_.empty() && strip.begin < spare_.back().end) return false;
    for_each(strip, [&](const Fragment& fragment) { spare_.push_back(fragment); });
    return true;
  });
  left_apart_ = strips.size();

  std::vector<bool> is_used(sheets_.size() + 1);
  for (const Strip& strip : strips) is_used[strip.sheet] = true;
  for (const Strip& strip : others) is_used[strip.sheet] = true;
  const auto unused =
      static_cast<std::uint32_t>(std::find(is_used.begin(), is_used.end(), false) - is_used.begin());
  if (unused == sheets_.size()) sheets_.emplace_back();
  strips.push_back({version, spare_.front().begin, spare_.back().end, /*shift=*/0, unused});
  sheets_[unused].swap(spare_);
}

}  // namespace stoa
