#include "engine/match/prefilters.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/utf8.hpp"

namespace stoa {
namespace {

/// These count characters. A sample is several times the tree's depth, and one of so many is likely to be
/// rare.
constexpr std::size_t longest_unsampled = 256;
constexpr std::size_t sample_size = 64;
constexpr std::size_t most_samples = 24;

bool tells_nothing(const Prefilter& prefilter) { return prefilter.kind == Prefilter::Kind::anything; }

/// Returns a prefilter of this kind, in which parts of the same kind are flattened. A single part is returned
/// as it is.
Prefilter join(Prefilter::Kind kind, std::vector<Prefilter> parts) {
  Prefilter joined{.kind = kind};
  for (Prefilter& part : parts) {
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

Prefilter text_prefilter(std::vector<Step> steps) {
  while (!steps.empty() && steps.back().repeats) steps.pop_back();
  steps.erase(steps.begin(), std::ranges::find(steps, false, &Step::repeats));
  if (steps.empty()) return {};
  return {.kind = Prefilter::Kind::text, .steps = std::move(steps)};
}

Prefilter sampled_prefilter(std::size_t size,
                            const std::function<void(std::size_t, std::vector<Step>&)>& add_steps) {
  const auto sample = [&](std::size_t begin, std::size_t end) {
    std::vector<Step> steps;
    for (std::size_t at = begin; at < end; ++at) add_steps(at, steps);
    return text_prefilter(std::move(steps));
  };
  if (size <= longest_unsampled) return sample(0, size);

  const std::size_t count = std::min(size / sample_size, most_samples);
  std::vector<Prefilter> samples;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t begin = (size - sample_size) * k / (count - 1);
    samples.push_back(sample(begin, begin + sample_size));
  }
  return all_of(std::move(samples));
}

Prefilter all_of(std::vector<Prefilter> parts) {
  if (std::ranges::any_of(parts, is_impossible)) return any_of({});
  std::erase_if(parts, tells_nothing);
  if (parts.empty()) return {};
  return join(Prefilter::Kind::all_of, std::move(parts));
}

Prefilter any_of(std::vector<Prefilter> parts) {
  if (std::ranges::any_of(parts, tells_nothing)) return {};
  return join(Prefilter::Kind::any_of, std::move(parts));
}

bool is_impossible(const Prefilter& prefilter) {
  return prefilter.kind == Prefilter::Kind::any_of && prefilter.parts.empty();
}

}  // namespace stoa
