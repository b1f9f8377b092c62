#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

/// The bytes of a version, with quick line numbers. It never changes.
class Text {
 public:
  /// `owner` keeps the bytes alive. Throws Error (limit) if there are more than 512 MiB.
  Text(std::string_view bytes, std::shared_ptr<const void> owner);
  /// Returns a text that owns its bytes.
  static std::shared_ptr<const Text> of(std::string bytes);

  std::string_view bytes() const { return bytes_; }
  Offset size() const { return static_cast<Offset>(bytes_.size()); }
  /// Returns the line of a position, counting from 0. The position must be at most size().
  std::uint32_t line_at(Offset position) const;
  bool starts_line(Offset position) const { return position == 0 || bytes_[position - 1] == '\n'; }

 private:
  static constexpr Offset stride = 1024;

  std::string_view bytes_;
  std::shared_ptr<const void> owner_;
  std::vector<std::uint32_t> lines_before_;  // It has the line of every stride-th position.
};

}  // namespace stoa
