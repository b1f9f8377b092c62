#include "gitbridge/lineage/best_fits.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

/// This many lines with the most tokens in common are weighed in full, if they share at least this much.
constexpr std::ptrdiff_t weighed_lines = 12;
constexpr float least_weighed_share = 0.15F;
/// Of very many unpaired lines, only the equal ones and those at about the same place are looked at.
constexpr std::size_t furthest_unpaired_line = 400;

/// Returns the index of the unpaired line of a file that stands where this one does in its own.
std::size_t index_opposite(const UnpairedLine& line, const FilePair& pair) {
  const std::vector<std::uint32_t>& others = pair.unpaired(opposite(line.side));
  const auto index_of = [](const std::vector<std::uint32_t>& lines, std::uint32_t number) {
    return static_cast<std::size_t>(std::ranges::lower_bound(lines, number) - lines.begin());
  };
  if (&pair != line.pair) {
    const std::vector<std::uint32_t>& own = line.pair->unpaired(line.side);
    return index_of(own, line.line) * others.size() / own.size();
  }
  const LineBlock& change = *pair.change_at(line.side, line.line);
  const Interval there = change[opposite(line.side)];
  const std::uint64_t before =
      std::uint64_t{line.line - change[line.side].begin} * there.size() / change[line.side].size();
  return index_of(others, there.begin + static_cast<std::uint32_t>(before));
}

}  // namespace

std::vector<BestFits::Fit> BestFits::likest_lines(const UnpairedLine& line, const Pairs& pairs) {
  const Side side = opposite(line.side);
  const Tokens& tokens = line.tokens();
  std::vector<Fit> fits;
  for (const FilePair* pair : pairs) {
    const std::vector<std::uint32_t>& unpaired = pair->unpaired(side);
    if (unpaired.empty()) continue;
    const std::size_t middle = std::min(index_opposite(line, *pair), unpaired.size() - 1);
    const auto weigh = [&](std::uint32_t number) {
      const float share = share_in_common(tokens, pair->half(side).lines->tokens(number));
      if (share < least_weighed_share) return;
      // Among equals, those that lie nearer stay.
      const auto distance =
          static_cast<float>(std::max(number, unpaired[middle]) - std::min(number, unpaired[middle]));
      fits.push_back({{pair, side, number}, share + (pair == line.pair ? 0.2F / (1 + distance / 100) : 0)});
    };
    const std::size_t first = middle - std::min(middle, furthest_unpaired_line);
    const std::size_t last = std::min(unpaired.size() - 1, middle + furthest_unpaired_line);
    for (std::size_t index = first; index <= last; ++index) weigh(unpaired[index]);
    if (last - first + 1 == unpaired.size()) continue;
    const std::span<const std::uint32_t> equals = pair->unpaired_with(side, line.key());
    for (const std::uint32_t number : equals.first(std::min(equals.size(), furthest_unpaired_line))) {
      if (number < unpaired[first] || number > unpaired[last]) weigh(number);
    }
  }
  std::ranges::stable_sort(fits, std::greater<>(), &Fit::fit);
  return {fits.begin(), fits.begin() + std::min(std::ssize(fits), weighed_lines)};
}

// The best comes first, and none is listed that does not fit.
const std::vector<BestFits::Fit>& BestFits::best_fits(const UnpairedLine& line, const Pairs& pairs) {
  const auto [known, is_new] = fits_.try_emplace({line.pair, line.side, line.line, pairs});
  std::vector<Fit>& fits = known->second;
  if (!is_new) return fits;
  fits = likest_lines(line, pairs);
  for (Fit& fit : fits) fit.fit = scale_.fit_of(line, fit.line);
  std::erase_if(fits, [](const Fit& fit) { return fit.fit <= 0; });
  std::ranges::stable_sort(fits, std::greater<>(), &Fit::fit);
  return fits;
}

bool BestFits::fits_an_equal(const UnpairedLine& line) {
  const std::span<const std::uint32_t> equals = line.pair->unpaired_with(opposite(line.side), line.key());
  return std::ssize(equals) > weighed_lines || std::ranges::any_of(equals, [&](std::uint32_t equal) {
           return scale_.fit_of(line, {line.pair, opposite(line.side), equal}) > 0;
         });
}

// A rival counts unless it has a better choice itself.
bool BestFits::is_taken(const Fit& wanted, const UnpairedLine& by, int depth) {
  std::vector<const FilePair*> pairs = {by.pair};
  if (wanted.line.pair != by.pair) pairs.push_back(wanted.line.pair);
  for (const Fit& rival : best_fits(wanted.line, pairs)) {
    if (rival.line == by || rival.fit < wanted.fit) return false;
    if (depth == 0) return true;
    const std::optional<Fit> choice = best_free_fit(rival.line, pairs, depth - 1);
    if (!choice || choice->line == wanted.line) return true;
  }
  return false;
}

std::optional<BestFits::Fit> BestFits::best_free_fit(const UnpairedLine& line, const Pairs& pairs,
                                                     int depth) {
  constexpr std::size_t most_tried = 3;
  const std::vector<Fit>& fits = best_fits(line, pairs);
  for (const Fit& fit : std::span(fits).first(std::min(fits.size(), most_tried))) {
    if (!is_taken(fit, line, depth)) return fit;
  }
  return std::nullopt;
}

}  // namespace stoa::git
