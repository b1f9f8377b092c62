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

std::optional<UnpairedFunction> FunctionSteps::function_at(const UnpairedLine& line) const {
  const Language* language = language_at(line.half().path, line.file());
  std::optional<Definition> definition =
      language != nullptr ? definition_at(line.file(), *language, line.line) : std::nullopt;
  return definition ? std::optional(UnpairedFunction(line, std::move(*definition))) : std::nullopt;
}

void FunctionSteps::append_unpaired(const FilePair& pair, Side side,
                                    std::vector<UnpairedFunction>& functions) const {
  if (!pair.half(side).lines || language_at(pair.half(side).path, *pair.half(side).lines) == nullptr) return;
  for (const std::uint32_t line : pair.unpaired(side)) {
    if (std::optional<UnpairedFunction> function = function_at({&pair, side, line}))
      functions.push_back(std::move(*function));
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

std::optional<UnpairedFunction> FunctionSteps::counterpart_of(const UnpairedFunction& own,
                                                              const LinePlace& place,
                                                              CommitDiff& diff) const {
  const FilePair& pair = *own.header.pair;
  if (const std::optional<std::uint32_t> partner = pair.partner(own.header.side, own.header.line)) {
    if (std::optional<UnpairedFunction> kept = function_at({&pair, opposite(own.header.side), *partner}))
      return kept;
  }
  std::optional<UnpairedFunction> best = best_fit(own, {&pair});
  if (best && best->definition.name == own.definition.name) return best;
  std::vector<const FilePair*> pairs =
      diff.pairs_near({place.commit, place.path, place.blob, own.header.line, own.definition.lines.size()});
  pairs.insert(pairs.begin(), &pair);
  return best_fit(own, pairs);
}

std::vector<LinePlace> FunctionSteps::across(const LinePlace& place, CommitDiff& diff, bool is_merge) {
  const Side side = diff.side_of(place);
  const std::optional<UnpairedFunction> own = function_at({&diff.pair_of(place), side, place.line});
  if (!own) return {};
  const std::optional<UnpairedFunction> other = counterpart_of(*own, place, diff);
  // A parent of a merge may lack the function, and have an unrelated one that the other side has removed.
  if (!other || (is_merge && !is_sure_fit(*own, *other))) return {};
  const FilePair::Half& half = other->header.half();
  return {{diff.commit(opposite(side)), half.path, half.blob, other->header.line,
           other->definition.lines.size()}};
}

}  // namespace stoa::git
