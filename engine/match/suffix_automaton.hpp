// The smallest automaton that recognises every substring of one text, built online as Blumer et al. showed.
//
// A *state* stands for the substrings that end at the same set of positions. In abcbc, both c and bc end at 3
// and 5, so they share a state, while b has its own. The invariant: a state's substrings are suffixes of its
// longest, of every length down to that of its *link*, which holds the next shorter one. So a state and a
// length name a substring however often it occurs, and following links drops bytes from its start.
//
// There are fewer than two states and three arcs for each byte. Building takes linear time, and about 60
// bytes for each of the text's.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include <stoa/alignment.hpp>

namespace stoa {

class SuffixAutomaton {
 public:
  struct Substring {
    std::uint32_t state = 0;
    Offset length = 0;

    bool operator==(const Substring&) const = default;
  };

  explicit SuffixAutomaton(std::string_view text);

  /// Appends `byte` to `from`, and returns the longest suffix of that which the text holds. It takes constant
  /// time on average along any input.
  Substring step(Substring from, char byte) const {
    for (; from.state != 0; from = {states_[from.state].link, states_[states_[from.state].link].length}) {
      if (const std::uint32_t arc = arc_of(from.state, byte); arc != none)
        return {arcs_[arc].target, from.length + 1};
    }
    const std::uint32_t arc = arc_of(0, byte);
    return arc == none ? Substring() : Substring{arcs_[arc].target, 1};
  }

  /// Returns whether the substring's state is that of a prefix. Such a substring keeps to those states for as
  /// long as it goes on like the text.
  bool ends_prefix(Substring substring) const {
    return states_[substring.state].length == first_end(substring);
  }

  std::size_t states() const { return states_.size(); }
  /// Returns where a substring first ends in the text.
  Offset first_end(Substring substring) const { return states_[substring.state].first_end; }
  /// Returns the longest suffix of a state's substrings that is of another state. `state` must not be 0, the
  /// empty string's.
  Substring link(std::uint32_t state) const {
    return {states_[state].link, states_[states_[state].link].length};
  }
  /// Returns the state of the text's first `size` bytes.
  std::uint32_t prefix(Offset size) const { return prefixes_[size]; }
  /// Returns all states but the empty string's, each after its link.
  std::vector<std::uint32_t> shortest_first() const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;
  struct State {
    Offset length = 0;
    Offset first_end = 0;
    std::uint32_t link = none;
    std::uint32_t first_arc = none;
  };
  struct Arc {
    std::uint32_t target;
    std::uint32_t next;
    char byte;
  };

  std::uint32_t arc_of(std::uint32_t state, char byte) const {
    if (state == 0) return first_arcs_[static_cast<unsigned char>(byte)];
    std::uint32_t arc = states_[state].first_arc;
    while (arc != none && arcs_[arc].byte != byte) arc = arcs_[arc].next;
    return arc;
  }
  void add_arc(std::uint32_t state, char byte, std::uint32_t target);
  void append(char byte);

  std::vector<State> states_ = std::vector<State>(1);
  std::vector<Arc> arcs_;
  std::array<std::uint32_t, 256> first_arcs_;  // It has the empty string's arc for each byte.
  std::vector<std::uint32_t> prefixes_ = {0};
};

}  // namespace stoa
