#pragma once

#include <array>
#include <string>
#include <string_view>

#include "gitbridge/repo/config.hpp"

namespace stoa::cli {

/// The escape sequence that turns a colour on, or none.
class Color {
 public:
  Color() = default;
  explicit Color(std::string_view sequence) : sequence_(sequence) {}

  /// Appends `text` in this colour.
  void paint(std::string& onto, std::string_view text) const;
  /// Returns `text` in this colour.
  std::string operator()(std::string_view text) const;

 private:
  std::string sequence_;
};

/// The colour of each part of the output. One that is made by default has no colours.
struct Palette {
  Color match;
  Color path;
  Color line;
  Color offset;
  Color separator;
  Color commit;
  Color added;
  Color removed;
  Color faint;
  std::array<Color, 5> ages;  ///< They go from the newest to the oldest.

  /// Returns git's colours for the same things. It runs git only for those that the user has changed.
  static Palette from(const git::Config& config);
};

}  // namespace stoa::cli
