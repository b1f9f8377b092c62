#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

/// Recognises every stretch of one text, and so gives its matching statistics against another in time linear
/// in both, however much they repeat themselves.
class SuffixAutomaton {
 public:
  /// A stretch [begin, end) of the text, and where it first stands in the other.
  struct Common {
    Offset begin = 0;
    Offset end = 0;
    Offset offset = 0;
  };

  explicit SuffixAutomaton(std::string_view text);

  /// The stretches of the text that `other` holds, that lie inside no longer one and are not shorter than
  /// `shortest`.
  std::vector<Common> longest_in(std::string_view other, Offset shortest) const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;
  /// Stands for the stretches that end at one set of positions, of which the longest has `length` bytes.
  struct State {
    Offset length = 0;
    std::uint32_t link = none;
    std::uint32_t first_arc = none;
  };
  struct Arc {
    std::uint32_t target;
    std::uint32_t next;
    char byte;
  };

  std::uint32_t arc_of(std::uint32_t state, char byte) const;
  void add_arc(std::uint32_t state, char byte, std::uint32_t target);
  void append(char byte);

  std::vector<State> states_ = std::vector<State>(1);
  std::vector<Arc> arcs_;
  std::vector<std::uint32_t> prefixes_ = {0};  // The state of each prefix of the text.
  std::vector<std::uint32_t> by_length_;
};

}  // namespace stoa
