#include "engine/match/suffix_automaton.hpp"

#include <algorithm>
#include <numeric>

namespace stoa {

SuffixAutomaton::SuffixAutomaton(std::string_view text) {
  for (const char byte : text) append(byte);
  by_length_.resize(states_.size());
  std::iota(by_length_.begin(), by_length_.end(), 0U);
  std::ranges::stable_sort(by_length_, {}, [&](std::uint32_t state) { return states_[state].length; });
}

std::uint32_t SuffixAutomaton::arc_of(std::uint32_t state, char byte) const {
  std::uint32_t arc = states_[state].first_arc;
  while (arc != none && arcs_[arc].byte != byte) arc = arcs_[arc].next;
  return arc;
}

void SuffixAutomaton::add_arc(std::uint32_t state, char byte, std::uint32_t target) {
  arcs_.push_back({target, states_[state].first_arc, byte});
  states_[state].first_arc = static_cast<std::uint32_t>(arcs_.size() - 1);
}

void SuffixAutomaton::append(char byte) {
  std::uint32_t state = prefixes_.back();
  const auto added = static_cast<std::uint32_t>(states_.size());
  states_.push_back({states_[state].length + 1, 0});
  prefixes_.push_back(added);
  for (; state != none && arc_of(state, byte) == none; state = states_[state].link)
    add_arc(state, byte, added);
  if (state == none) return;
  const std::uint32_t reached = states_[added].link = arcs_[arc_of(state, byte)].target;
  if (states_[reached].length == states_[state].length + 1) return;

  // Only its shorter stretches end here too, so they get a state of their own.
  const auto shorter = static_cast<std::uint32_t>(states_.size());
  states_.push_back({states_[state].length + 1, states_[reached].link});
  for (std::uint32_t arc = states_[reached].first_arc; arc != none; arc = arcs_[arc].next)
    add_arc(shorter, arcs_[arc].byte, arcs_[arc].target);
  states_[added].link = states_[reached].link = shorter;
  for (; state != none && arcs_[arc_of(state, byte)].target == reached; state = states_[state].link)
    arcs_[arc_of(state, byte)].target = shorter;
}

std::vector<SuffixAutomaton::Common> SuffixAutomaton::longest_in(std::string_view other,
                                                                 Offset shortest) const {
  /// The longest of a state's stretches that `other` holds, and where it first ends there.
  struct Seen {
    Offset length = 0;
    Offset end = 0;
    Offset first_visit = UINT32_MAX;
  };
  std::vector<Seen> seen(states_.size());
  const auto note = [&](std::uint32_t state, Offset length, Offset end) {
    Seen& best = seen[state];
    best.first_visit = std::min(best.first_visit, end);
    if (length > best.length || (length == best.length && end < best.end))
      best = {length, end, best.first_visit};
  };
  std::uint32_t state = 0;
  Offset length = 0;
  for (Offset end = 1; end <= other.size(); ++end) {
    std::uint32_t arc = arc_of(state, other[end - 1]);
    for (; arc == none && state != 0; arc = arc_of(state, other[end - 1]))
      length = states_[state = states_[state].link].length;
    if (arc != none) note(state = arcs_[arc].target, ++length, end);
  }
  // Whoever holds a stretch holds its suffixes. A state that was never met falls back on its longest suffix.
  for (std::size_t rank = by_length_.size(); rank-- > 1;) {
    const std::uint32_t link = states_[by_length_[rank]].link;
    if (seen[by_length_[rank]].length > 0)
      note(link, states_[link].length, seen[by_length_[rank]].first_visit);
  }
  for (const std::uint32_t each : by_length_) {
    if (each != 0 && seen[each].length == 0) seen[each] = seen[states_[each].link];
  }
  std::vector<Common> found;
  for (Offset end = 1; end < prefixes_.size(); ++end) {
    const Seen& here = seen[prefixes_[end]];
    const bool goes_on = end + 1 < prefixes_.size() && seen[prefixes_[end + 1]].length > here.length;
    if (!goes_on && here.length >= shortest)
      found.push_back({end - here.length, end, here.end - here.length});
  }
  return found;
}

}  // namespace stoa
