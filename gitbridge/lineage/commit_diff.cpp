#include "gitbridge/lineage/commit_diff.hpp"

#include <algorithm>

#include "gitbridge/lineage/fit.hpp"

namespace stoa::git {
namespace {

/// These rank above any fit that is weighed, and below a line that the diff keeps.
constexpr float fit_of_rewrapping = 0.95F;
constexpr float fit_of_block = 0.9F;
/// An edited line is looked for in the files that have its unpaired neighbours, up to this far away.
constexpr std::uint32_t furthest_lead = 3;

/// Returns the one line of the opposite side that has this one's text, if each side has just one unpaired.
std::optional<UnpairedLine> sole_equal_of(const UnpairedLine& line) {
  const std::span<const std::uint32_t> equals = line.pair->unpaired_with(opposite(line.side), line.key());
  if (equals.size() != 1 || line.pair->unpaired_with(line.side, line.key()).size() != 1) return std::nullopt;
  return UnpairedLine{line.pair, opposite(line.side), equals.front()};
}

bool are_in_one_change(const UnpairedLine& one, const UnpairedLine& other) {
  return one.pair->change_at(one.side, one.line) == other.pair->change_at(other.side, other.line);
}

bool is_unique_in_its_file(const UnpairedLine& line) {
  const std::string_view text = line.file().line(line.line);
  for (std::uint32_t number = 0; number < line.file().size(); ++number) {
    if (number != line.line && line.file().line(number) == text) return false;
  }
  return true;
}

/// A text that a file has once before and once after is one line, as it is one span to a search.
std::optional<UnpairedLine> unique_equal_of(const UnpairedLine& line) {
  const std::optional<UnpairedLine> equal = sole_equal_of(line);
  const bool is_unique = equal && line.file().line(line.line) == equal->file().line(equal->line) &&
                         is_unique_in_its_file(line) && is_unique_in_its_file(*equal);
  return is_unique ? equal : std::nullopt;
}

}  // namespace

const FilePair& CommitDiff::pair_of(const LinePlace& place) {
  const FileEdit edit = files_.edit_at(place.path);
  if (edit.before != edit.after) return kin_.pair_of(edit, side_of(place));
  const FileEdit unchanged{place.path, place.blob, place.blob};
  return files_.compare(unchanged, unchanged);
}

std::optional<LinePlace> CommitDiff::former_file(const LinePlace& added) {
  const std::optional<FileKin::Kin> kin = kin_.renamed({added.path, no_blob, added.blob}, new_side);
  return kin ? std::optional(LinePlace{files_.commit(old_side), kin->file.path, kin->file.before})
             : std::nullopt;
}

// In a large commit, they are the files that have the text of one of the unpaired lines among the `leads`.
BestFits::Pairs CommitDiff::pairs_for(const UnpairedLine& line, Interval leads) {
  if (!others_.allows_moves(line)) return {};
  if (others_.is_small(opposite(line.side))) return others_.all_opposite(line);
  BestFits::Pairs pairs;
  for (std::uint32_t number = leads.begin; number < leads.end; ++number) {
    if (line.pair->change_at(line.side, number) == nullptr) continue;
    for (const UnpairedLine& equal : others_.equals_of(line.at(number))) {
      if (std::ranges::find(pairs, equal.pair) == pairs.end()) pairs.push_back(equal.pair);
    }
  }
  return pairs;
}

std::vector<const FilePair*> CommitDiff::pairs_near(const LinePlace& place) {
  const Side other = opposite(side_of(place));
  BestFits::Pairs pairs = pairs_for({&pair_of(place), side_of(place), place.line}, {place.line, place.end()});
  for (const FilePair*& pair : pairs) pair = &kin_.pair_of(files_.edit_at(pair->half(other).path), other);
  return pairs;
}

std::optional<CommitDiff::Fit> CommitDiff::moved_across_files(const UnpairedLine& line) {
  if (!others_.allows_moves(line) || line.pair->unpaired(line.side).size() < 2) return std::nullopt;
  const std::optional<UnpairedLine> moved =
      within_.blocks.counterpart_of(line, [&](const UnpairedLine& seed) {
        return is_plainly_edited(seed) ? std::vector<UnpairedLine>() : others_.equals_of(seed);
      });
  return moved ? std::optional(Fit{*moved, fit_of_block}) : std::nullopt;
}

// Many files have the same imports and idioms, and a commit may drop one here and add one there by chance. So
// a line that moves without its neighbours must have stood in only one file.
bool CommitDiff::may_change_files(const UnpairedLine& line, const UnpairedLine& other) {
  if (moves_with_neighbours(line, other)) return true;
  if (!says_enough_alone(line) || !says_enough_alone(other)) return false;
  const UnpairedLine& old = line.side == old_side ? line : other;
  const std::optional<std::vector<PathId>>& paths =
      files_.paths_with(old_side, without_margins(old.file().line(old.line)));
  // What several files of the commit lose together has been gathered in one.
  const auto is_changed = [&](PathId path) {
    return files_.edit_at(path).before != files_.edit_at(path).after;
  };
  return paths && std::ranges::all_of(*paths, is_changed);
}

std::optional<CommitDiff::Fit> CommitDiff::best_fit_elsewhere(const UnpairedLine& line) {
  if (is_import(line.file().line(line.line))) return std::nullopt;
  BestFits::Pairs pairs =
      pairs_for(line, {line.line - std::min(line.line, furthest_lead), line.line + furthest_lead + 1});
  // A lone file is matched with its kin only once a line of it is wanted, which that may then keep.
  while (const std::optional<Fit> best = pairs.empty() ? std::nullopt : within_.fits.choice_of(line, pairs)) {
    const FilePair& with_kin = kin_.pair_of(files_.edit_at(best->line.half().path), best->line.side);
    if (&with_kin == best->line.pair) return best;
    std::ranges::replace(pairs, best->line.pair, &with_kin);
  }
  return std::nullopt;
}

// A large commit does the same to many files as a rule, so there any fit in the same place will do.
bool CommitDiff::is_convincing(const UnpairedLine& line, const Fit& fit) {
  return fit.fit >= convincing_fit || fit.line.key() == line.key() ||
         (are_in_one_change(line, fit.line) && !others_.is_small(fit.line.side));
}

std::optional<CommitDiff::Fit> CommitDiff::judge(const UnpairedLine& line, Wanted wanted) {
  if (const std::optional<UnpairedLine> moved = within_.moved(line)) return Fit{*moved, fit_of_block};
  if (line.file().is_trivial(line.line)) {
    if (const std::optional<Fit> moved = moved_across_files(line)) return moved;
    const std::optional<Fit> best =
        line.key() != blank_key ? within_.fits.choice_of(line, {line.pair}) : std::nullopt;
    return best && are_in_one_change(line, best->line) && best->line.key() != line.key() ? best
                                                                                         : std::nullopt;
  }
  std::optional<Fit> best = within_.fits.choice_of(line, {line.pair});
  if (!best || best->line.key() != line.key()) {
    if (const std::optional<UnpairedLine> equal = unique_equal_of(line)) return Fit{*equal, fit_of_block};
    if (best && unique_equal_of(best->line)) best.reset();
  }
  if ((best && is_convincing(line, *best)) || is_plainly_edited(line)) return best;
  if (const std::optional<Fit> moved = moved_across_files(line)) return moved;
  if (wanted == Wanted::same_words && others_.equals_of(line).empty()) return best;
  const std::optional<Fit> elsewhere = best_fit_elsewhere(line);
  if (!elsewhere || (best && best->fit >= elsewhere->fit)) return best;
  if (wanted == Wanted::same_words && elsewhere->line.key() != line.key()) return std::nullopt;
  return may_change_files(line, elsewhere->line) ? elsewhere : best;
}

// It may only say no if judge() cannot give a line with the same key.
bool CommitDiff::may_keep_words(const UnpairedLine& line) {
  if (line.file().is_trivial(line.line)) return within_.moved(line) || moved_across_files(line);
  const bool has_equals = !line.pair->unpaired_with(opposite(line.side), line.key()).empty();
  if (has_equals && (sole_equal_of(line) || within_.moved(line) || within_.fits.fits_an_equal(line)))
    return true;
  if (is_plainly_edited(line) || (line.pair->unpaired(line.side).size() < 2 && !says_enough_alone(line)))
    return false;
  if (is_import(line.file().line(line.line))) return moved_across_files(line).has_value();
  // In a large commit it costs less to see that the line was edited in place.
  if (others_.allows_moves(line) && others_.prefers_to_ask(opposite(line.side))) {
    const std::optional<Fit> best = within_.fits.choice_of(line, {line.pair});
    if (best && is_convincing(line, *best) && best->line.key() != line.key()) return false;
  }
  return !others_.equals_of(line).empty() || moved_across_files(line);
}

std::optional<Counterpart> CommitDiff::counterpart_of(const LinePlace& place, Wanted wanted) {
  if (!files_.reader().can_read(place.blob)) {
    // Of a file that cannot be read, it is only known whether it is renamed as it is.
    const FileEdit edit = files_.edit_at(place.path);
    const Side side = side_of(place);
    const bool is_lone = blob_on(edit, side) == place.blob && blob_on(edit, opposite(side)) == no_blob;
    const std::optional<FileKin::Kin> kin = is_lone ? kin_.evident_kin(edit, side) : std::nullopt;
    if (!kin) return std::nullopt;
    return Counterpart{{files_.commit(opposite(side)), kin->file.path, place.blob, place.line}, 1};
  }
  const UnpairedLine line{&pair_of(place), side_of(place), place.line};
  const Side other = opposite(line.side);
  const auto place_in = [&](const FilePair& pair, std::uint32_t number, std::uint32_t count = 1) {
    return LinePlace{files_.commit(other), pair.half(other).path, pair.half(other).blob, number, count};
  };
  if (const std::optional<std::uint32_t> partner = line.pair->partner(line.side, line.line)) {
    if (!line.pair->half(other).lines) return std::nullopt;
    return Counterpart{place_in(*line.pair, *partner), 1};
  }
  if (const Interval pieces = within_.pieces_of(line); pieces.size() > 0)
    return Counterpart{
        .place = place_in(*line.pair, pieces.begin, pieces.size()),
        .fit = fit_of_rewrapping,
        .is_reworded = !holds_text_of(*line.pair->half(other).lines, pieces, line.file().line(line.line)),
        .is_rewrapped = true};
  if (wanted == Wanted::same_words && !may_keep_words(line)) return std::nullopt;
  const std::optional<Fit> best = judge(line, wanted);
  if (!best) return std::nullopt;
  return Counterpart{place_in(*best->line.pair, best->line.line), best->fit, best->line.key() != line.key()};
}

}  // namespace stoa::git
