#include "engine/match/clues.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace stoa {
namespace {

bool tells_nothing(const Clue& clue) { return clue.kind == Clue::Kind::anything; }
bool is_impossible(const Clue& clue) { return clue.kind == Clue::Kind::any_of && clue.parts.empty(); }

Clue join(Clue::Kind kind, std::vector<Clue> parts) {
  Clue joined{.kind = kind};
  for (Clue& part : parts) {
    if (part.kind == kind) {
      std::ranges::move(part.parts, std::back_inserter(joined.parts));
    } else {
      joined.parts.push_back(std::move(part));
    }
  }
  if (joined.parts.size() == 1) return std::move(joined.parts.front());
  return joined;
}

}  // namespace

Clue text_clue(std::vector<Step> steps) {
  while (!steps.empty() && steps.back().repeats) steps.pop_back();
  steps.erase(steps.begin(), std::ranges::find(steps, false, &Step::repeats));
  if (steps.empty()) return {};
  return {.kind = Clue::Kind::text, .steps = std::move(steps)};
}

Clue all_of(std::vector<Clue> parts) {
  if (std::ranges::any_of(parts, is_impossible)) return any_of({});
  std::erase_if(parts, tells_nothing);
  if (parts.empty()) return {};
  return join(Clue::Kind::all_of, std::move(parts));
}

Clue any_of(std::vector<Clue> parts) {
  if (std::ranges::any_of(parts, tells_nothing)) return {};
  return join(Clue::Kind::any_of, std::move(parts));
}

}  // namespace stoa
