#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace stoa {

/// A start of a text that is near a snippet.
struct NearPrefix {
  std::size_t size = 0;
  std::uint32_t errors = 0;  ///< This is its edit distance from the snippet.
};

/// Compares a snippet with the text at any of its positions. Both must outlive it.
class NearPrefixFinder {
 public:
  /// The snippet must be longer than `most_errors`.
  NearPrefixFinder(std::u32string_view snippet, std::u32string_view text, std::uint32_t most_errors)
      : snippet_(snippet), text_(text), most_errors_(most_errors) {}

  /// Returns every part of the text from `start` that is within `most_errors` insertions, deletions and
  /// substitutions of the snippet, shortest first. The result is valid until the next call.
  const std::vector<NearPrefix>& from(std::size_t start);

 private:
  /// Returns how many characters agree from these two positions on, up to `most`.
  std::size_t agreement(std::size_t in_snippet, std::size_t in_text, std::size_t most);
  bool hashes_agree(std::size_t in_snippet, std::size_t in_text, std::size_t size) const;
  void take_hashes();

  std::u32string_view snippet_;
  std::u32string_view text_;
  std::uint32_t most_errors_;
  std::vector<std::ptrdiff_t> furthest_;
  std::vector<NearPrefix> found_;
  std::size_t compared_ = 0;
  std::vector<std::uint64_t> powers_;
  std::vector<std::uint64_t> snippet_hashes_;  // These two have the hash of each prefix.
  std::vector<std::uint64_t> text_hashes_;
};

/// Returns false only if no part of `text` is within `most_errors` of `snippet`. It is far quicker than
/// asking a NearPrefixFinder at every start.
bool may_hold_near_match(std::u32string_view snippet, std::u32string_view text, std::uint32_t most_errors);

}  // namespace stoa
