#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "gitbridge/story/chapter.hpp"

namespace stoa::git {

/// Finds the chapter of a line among those that were followed for one text at one path.
class FollowedChapters {
 public:
  /// Adds a chapter that has `lines`. It must outlive this.
  void add(Chapter& chapter) {
    // A few chapters are asked in turn. A file can have thousands of equal lines, so any more are listed by
    // line.
    constexpr std::size_t few = 8;
    if (first_ones_.size() < few) return first_ones_.push_back(&chapter);
    for (const auto& [blob, line] : *chapter.lines) later_ones_.try_emplace(key_of(blob, line), &chapter);
  }

  /// Returns the first that was added of those that hold the line, or null.
  Chapter* find(const LinePlace& place) const {
    for (Chapter* chapter : first_ones_) {
      const auto line = chapter->lines->find(place.blob);
      if (line != chapter->lines->end() && line->second == place.line) return chapter;
    }
    const auto later = later_ones_.find(key_of(place.blob, place.line));
    return later != later_ones_.end() ? later->second : nullptr;
  }

 private:
  static std::uint64_t key_of(BlobId blob, std::uint32_t line) {
    return std::uint64_t{raw(blob)} << 32 | line;
  }

  std::vector<Chapter*> first_ones_;
  std::unordered_map<std::uint64_t, Chapter*> later_ones_;
};

}  // namespace stoa::git
