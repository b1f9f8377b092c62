#include "gitbridge/lineage/function_steps.hpp"

#include <algorithm>

namespace stoa::git {

const Language* FunctionSteps::language_at(PathId path, const FileLines& file) const {
  return language_of(lines().scoped().snapshot().history.name_of(path), file);
}

bool FunctionSteps::complete(LinePlace& place) {
  if (!lines().reader().can_read(place.blob)) return false;
  const std::shared_ptr<const FileLines> file = lines().reader().read(place.blob);
  const Language* language = language_at(place.path, *file);
  const std::optional<Definition> definition =
      language != nullptr ? definition_at(*file, *language, place.line) : std::nullopt;
  if (definition) place.count = definition->lines.size();
  return definition.has_value();
}

Passage FunctionSteps::passage_of(const LinePlace& place) {
  const std::shared_ptr<const FileLines> file = lines().reader().read(place.blob);
  Passage passage = lines().passage_of(place);
  const Language* language = language_at(place.path, *file);
  if (language == nullptr || language->blocks != Language::Blocks::indentation) return passage;
  LinePlace longer = place;
  while (file->has(longer.end())) {
    const std::string_view line = without_margins(file->line(longer.end()));
    ++longer.count;
    if (!line.empty() && !line.starts_with(language->line_comment)) return lines().passage_of(longer);
  }
  passage.end = file->byte_count() + 1;
  return passage;
}

void FunctionSteps::append_unpaired(const FilePair& pair, Side side,
                                    std::vector<UnpairedFunction>& functions) const {
  const FilePair::Half& half = pair.half(side);
  const Language* language = half.lines ? language_at(half.path, *half.lines) : nullptr;
  if (language == nullptr) return;
  for (const std::uint32_t line : pair.unpaired(side)) {
    if (std::optional<Definition> definition = definition_at(*half.lines, *language, line))
      functions.emplace_back(UnpairedLine{&pair, side, line}, std::move(*definition));
  }
}

std::optional<UnpairedFunction> FunctionSteps::best_fit(const UnpairedFunction& own,
                                                        const std::vector<const FilePair*>& pairs) const {
  std::vector<UnpairedFunction> others;
  for (const FilePair* pair : pairs) append_unpaired(*pair, opposite(own.header.side), others);
  std::vector<std::pair<float, const UnpairedFunction*>> fits;
  for (const UnpairedFunction& other : others) {
    if (const float fit = fit_of(own, other); fit > 0) fits.emplace_back(fit, &other);
  }
  std::ranges::stable_sort(fits, std::greater<>(), [](const auto& one) { return one.first; });
  for (const auto& [fit, other] : fits) {
    std::vector<UnpairedFunction> rivals;
    append_unpaired(*own.header.pair, own.header.side, rivals);
    if (other->header.pair != own.header.pair) append_unpaired(*other->header.pair, own.header.side, rivals);
    // A rival does not count if it has a better choice itself.
    const auto takes_it = [&, fit = fit, other = other](const UnpairedFunction& rival) {
      const float rivals_fit = fit_of(rival, *other);
      return rivals_fit > fit && std::ranges::none_of(others, [&](const UnpairedFunction& third) {
               return fit_of(rival, third) > rivals_fit;
             });
    };
    if (std::ranges::none_of(rivals, takes_it)) return *other;
  }
  return std::nullopt;
}

std::vector<LinePlace> FunctionSteps::across(const LinePlace& place, CommitDiff& diff, bool is_merge) {
  const FilePair& pair = diff.pair_of(place);
  const Side side = diff.side_of(place);
  const Side other = opposite(side);
  const auto place_in = [&](const FilePair& files, std::uint32_t line) {
    return LinePlace{diff.commit(other), files.half(other).path, files.half(other).blob, line};
  };
  if (const std::optional<std::uint32_t> partner = pair.partner(side, place.line)) {
    if (LinePlace kept = place_in(pair, *partner); complete(kept)) return {kept};
  }
  const FileLines& file = *pair.half(side).lines;
  const Language* language = language_at(place.path, file);
  std::optional<Definition> definition =
      language != nullptr ? definition_at(file, *language, place.line) : std::nullopt;
  if (!definition) return {};
  const UnpairedFunction own({&pair, side, place.line}, std::move(*definition));
  std::optional<UnpairedFunction> best = best_fit(own, {&pair});
  if (!best || best->definition.name != own.definition.name) {
    std::vector<const FilePair*> pairs = diff.pairs_near(place);
    pairs.insert(pairs.begin(), &pair);
    best = best_fit(own, pairs);
  }
  // A parent of a merge may lack the function, and have an unrelated one that the other side has removed.
  if (!best || (is_merge && !is_sure_fit(own, *best))) return {};
  LinePlace found = place_in(*best->header.pair, best->header.line);
  found.count = best->definition.lines.size();
  return {found};
}

}  // namespace stoa::git
