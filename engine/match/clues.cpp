#include "engine/match/clues.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/utf8.hpp"

namespace stoa {
namespace {

/// In characters. A stretch is several times the tree's depth, and some stretch of so many is rare.
constexpr std::size_t longest_whole_row = 256;
constexpr std::size_t stretch_size = 64;
constexpr std::size_t most_stretches = 24;

bool tells_nothing(const Clue& clue) { return clue.kind == Clue::Kind::anything; }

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

Step step_for(std::u32string_view characters) {
  Step step;
  for (const char32_t code : characters) step.spellings.push_back(utf8::encode(code));
  return step;
}

Clue text_clue(std::vector<Step> steps) {
  while (!steps.empty() && steps.back().repeats) steps.pop_back();
  steps.erase(steps.begin(), std::ranges::find(steps, false, &Step::repeats));
  if (steps.empty()) return {};
  return {.kind = Clue::Kind::text, .steps = std::move(steps)};
}

Clue sampled_clue(std::size_t size, const std::function<void(std::size_t, std::vector<Step>&)>& add_steps) {
  const auto stretch = [&](std::size_t begin, std::size_t end) {
    std::vector<Step> steps;
    for (std::size_t at = begin; at < end; ++at) add_steps(at, steps);
    return text_clue(std::move(steps));
  };
  if (size <= longest_whole_row) return stretch(0, size);

  const std::size_t count = std::min(size / stretch_size, most_stretches);
  std::vector<Clue> stretches;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t begin = (size - stretch_size) * k / (count - 1);
    stretches.push_back(stretch(begin, begin + stretch_size));
  }
  return all_of(std::move(stretches));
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

bool is_impossible(const Clue& clue) { return clue.kind == Clue::Kind::any_of && clue.parts.empty(); }

}  // namespace stoa
