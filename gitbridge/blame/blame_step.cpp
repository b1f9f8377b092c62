#include "gitbridge/blame/blame_step.hpp"

#include <algorithm>

namespace stoa::git {
namespace {

/// In an ignored commit, a line goes back to one that holds this share of its tokens, at most this far from
/// its place.
constexpr float least_share_when_ignored = 0.5F;
constexpr std::uint32_t furthest_when_ignored = 100;

/// Returns the line in the same change that holds the most of this one.
std::optional<LinePlace> likest_in_place(LineSteps& steps, const LinePlace& place) {
  const std::vector<CommitId> parents = followed_parents(steps.scoped(), place.commit);
  if (parents.empty()) return std::nullopt;
  const std::shared_ptr<CommitDiff> diff = steps.diff_of(parents.front(), place.commit);
  const FilePair& pair = diff->pair_of(place);
  const LineBlock* change = pair.change_at(new_side, place.line);
  if (change == nullptr) return std::nullopt;
  const auto [old, now] = *change;
  const auto middle =
      old.begin + static_cast<std::uint32_t>(std::uint64_t{place.line - now.begin} * old.size() / now.size());
  const Tokens& tokens = pair.half(new_side).lines->tokens(place.line);
  std::optional<LinePlace> best;
  float most = 0;
  for (std::uint32_t line = middle - std::min(middle - old.begin, furthest_when_ignored);
       line < std::min(old.end, middle + furthest_when_ignored); ++line) {
    const float share =
        tokens.weight() > 0
            ? weight_in_common(tokens, pair.half(old_side).lines->tokens(line)) / tokens.weight()
            : 0;
    const float score = share - static_cast<float>(std::max(line, middle) - std::min(line, middle)) / 1000;
    if (share < least_share_when_ignored || score <= most) continue;
    most = score;
    best = {parents.front(), pair.half(old_side).path, pair.half(old_side).blob, line};
  }
  return best;
}

}  // namespace

std::optional<LinePlace> blame_step(LineSteps& steps, const LinePlace& place, const BlameRules& rules) {
  const bool is_ignored = !rules.to_birth && rules.ignored.contains(place.commit);
  const bool passes_edits = rules.to_birth || is_ignored;
  std::optional<SteppedLine> earlier =
      steps.step_back(place, passes_edits ? Wanted::any_counterpart : Wanted::same_words);
  if (!earlier || (earlier->is_reworded && !passes_edits))
    return is_ignored ? likest_in_place(steps, place) : std::nullopt;
  // A line has one birth, that of its first piece, but a change to any piece is one to the line.
  if (!rules.to_birth) earlier->count = std::max(earlier->pieces, 1U);
  return *earlier;
}

}  // namespace stoa::git
