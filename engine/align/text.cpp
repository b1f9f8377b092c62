#include <cassert>
#include <utility>

#include <stoa/error.hpp>
#include <stoa/text.hpp>

#include "base/strings.hpp"
#include "engine/tunables.hpp"

namespace stoa {

Text::Text(std::string_view bytes, std::shared_ptr<const void> owner)
    : bytes_(bytes), owner_(std::move(owner)) {
  if (bytes.size() > tunables::largest_version)
    throw Error(ErrorCode::limit, "a text is larger than 512 MiB");
  lines_before_.reserve(bytes.size() / stride + 1);
  std::uint32_t lines = 0;
  for (std::size_t at = 0; at <= bytes.size(); at += stride) {
    lines_before_.push_back(lines);
    lines += count_lines(bytes.substr(at, stride));
  }
}

std::shared_ptr<const Text> Text::of(std::string bytes) {
  const auto owner = std::make_shared<const std::string>(std::move(bytes));
  return std::make_shared<const Text>(*owner, owner);
}

std::uint32_t Text::line_at(Offset position) const {
  assert(position <= size());
  return lines_before_[position / stride] +
         count_lines(bytes_.substr(position - position % stride, position % stride));
}

}  // namespace stoa
