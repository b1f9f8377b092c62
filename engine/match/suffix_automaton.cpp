#include "engine/match/suffix_automaton.hpp"

#include <numeric>

namespace stoa {

SuffixAutomaton::SuffixAutomaton(std::string_view text) {
  first_arcs_.fill(none);
  states_.reserve(2 * text.size() + 1);
  for (const char byte : text) append(byte);
}

std::vector<std::uint32_t> SuffixAutomaton::shortest_first() const {
  std::vector<std::uint32_t> starts(prefixes_.size() + 1);
  for (std::uint32_t state = 1; state < states_.size(); ++state) ++starts[states_[state].length + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> sorted(states_.size() - 1);
  for (std::uint32_t state = 1; state < states_.size(); ++state) {
    std::uint32_t& next = starts[states_[state].length];
    sorted[next] = state;
    ++next;
  }
  return sorted;
}

void SuffixAutomaton::add_arc(std::uint32_t state, char byte, std::uint32_t target) {
  arcs_.push_back({target, states_[state].first_arc, byte});
  states_[state].first_arc = static_cast<std::uint32_t>(arcs_.size() - 1);
  if (state == 0) first_arcs_[static_cast<unsigned char>(byte)] = states_[state].first_arc;
}

void SuffixAutomaton::append(char byte) {
  std::uint32_t state = prefixes_.back();
  const auto added = static_cast<std::uint32_t>(states_.size());
  const Offset size = states_[state].length + 1;
  states_.push_back({size, size, 0});
  prefixes_.push_back(added);
  // Each suffix that was never followed by this byte now leads to the new state.
  for (; state != none && arc_of(state, byte) == none; state = states_[state].link)
    add_arc(state, byte, added);
  if (state == none) return;
  const std::uint32_t longer = arcs_[arc_of(state, byte)].target;
  states_[added].link = longer;
  if (states_[longer].length == states_[state].length + 1) return;

  // Only its shorter substrings end here too, so they get a state of their own.
  const auto shorter = static_cast<std::uint32_t>(states_.size());
  states_.push_back({states_[state].length + 1, states_[longer].first_end, states_[longer].link});
  for (std::uint32_t arc = states_[longer].first_arc; arc != none; arc = arcs_[arc].next)
    add_arc(shorter, arcs_[arc].byte, arcs_[arc].target);
  states_[added].link = shorter;
  states_[longer].link = shorter;
  for (; state != none && arcs_[arc_of(state, byte)].target == longer; state = states_[state].link)
    arcs_[arc_of(state, byte)].target = shorter;
}

}  // namespace stoa
