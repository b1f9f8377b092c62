#include "gitbridge/story/commit_diff.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "gitbridge/story/fit.hpp"

namespace stoa::git {
namespace {

/// A line is looked for in this many other files of a commit at most, those with the likest names.
constexpr std::size_t most_files = 40;
constexpr std::size_t most_bytes = std::size_t{16} << 20;
/// And the former self of a file among this many that the commit deletes.
constexpr std::size_t most_kin = 20;
/// A file may be a rename from this kinship, and is taken for one without a look at the others from that.
constexpr float least_kinship = 0.25F;
constexpr float sure_kinship = 0.6F;
/// This many lines with the most tokens in common are weighed in full.
constexpr std::size_t weighed_lines = 12;
constexpr std::size_t furthest_unpaired_line = 1000;
constexpr float least_weighed_share = 0.15F;

BlobId blob_on(const FileEdit& edit, Side side) { return side == old_side ? edit.before : edit.after; }

/// The likest come first: by the words of the file's name, and then by its folders.
void sort_by_name(std::vector<FileEdit>& files, std::string_view path, const History& history) {
  if (files.size() < 2) return;
  const auto name_in = [](std::string_view whole) { return whole.substr(whole.rfind('/') + 1); };
  const Tokens name(name_in(path));
  struct Ranked {
    float unlikeness;
    std::string_view path;
    FileEdit file;
  };
  std::vector<Ranked> ranked;
  for (const FileEdit& file : files) {
    const std::string_view other = history.name_of(file.path);
    const auto shared = static_cast<float>(common_prefix(path, other) + common_suffix(path, other));
    ranked.push_back({-share_in_common(name, Tokens(name_in(other))) - shared / 1000, other, file});
  }
  std::ranges::sort(ranked, {}, [](const Ranked& one) { return std::pair(one.unlikeness, one.path); });
  std::ranges::transform(ranked, files.begin(), &Ranked::file);
}

}  // namespace

const std::vector<FileEdit>& CommitDiff::edits() {
  if (edits_) return *edits_;
  edits_ = source_.edits();
  for (const Side side : {old_side, new_side}) {
    std::ranges::copy_if(*edits_, std::back_inserter(lone_files_[side]),
                         [&](const FileEdit& edit) { return blob_on(edit, opposite(side)) == no_blob; });
    std::ranges::stable_sort(lone_files_[side], {},
                             [&](const FileEdit& edit) { return blob_on(edit, side); });
  }
  return *edits_;
}

const std::vector<FileEdit>& CommitDiff::lone_files(Side side) {
  edits();
  return lone_files_[side];
}

// Equal files pair up by their names, and those left over are copies.
std::optional<FileEdit> CommitDiff::equal_file_opposite(const FileEdit& edit, Side side) {
  const auto equal_files = [&](Side on) {
    const auto blob_of = [&](const FileEdit& file) { return blob_on(file, on); };
    return std::vector(std::ranges::lower_bound(lone_files(on), blob_on(edit, side), {}, blob_of),
                       std::ranges::upper_bound(lone_files(on), blob_on(edit, side), {}, blob_of));
  };
  std::vector<FileEdit> equals = equal_files(opposite(side));
  sort_by_name(equals, history_.name_of(edit.path), history_);
  std::vector<FileEdit> rivals = equal_files(side);
  if (equals.empty()) return std::nullopt;
  if (equals.size() >= rivals.size()) return equals.front();
  sort_by_name(rivals, history_.name_of(equals.front().path), history_);
  return rivals.front().path == edit.path ? std::optional(equals.front()) : std::nullopt;
}

bool CommitDiff::moves_unchanged(const FileEdit& edit, Side side) {
  return blob_on(edit, opposite(side)) == no_blob &&
         std::ranges::binary_search(lone_files(opposite(side)), blob_on(edit, side), {},
                                    [&](const FileEdit& file) { return blob_on(file, opposite(side)); });
}

std::optional<FileEdit> CommitDiff::closest_kin(const FileEdit& edit, Side side) {
  if (const auto known = kin_.find(edit.path); known != kin_.end()) return known->second;
  std::vector<FileEdit> files = lone_files(opposite(side));
  std::erase_if(files, [&](const FileEdit& file) { return moves_unchanged(file, opposite(side)); });
  sort_by_name(files, history_.name_of(edit.path), history_);
  files.resize(std::min(files.size(), most_kin));
  const std::shared_ptr<const FileLines> own = reader_.read(blob_on(edit, side));
  std::optional<FileEdit> best;
  float kinship = least_kinship;
  for (const FileEdit& file : files) {
    const BlobId blob = blob_on(file, opposite(side));
    const float found = reader_.can_read(blob) ? own->kinship_with(*reader_.read(blob)) : 0;
    if (found > kinship) best = file;
    kinship = std::max(kinship, found);
    if (kinship >= sure_kinship) break;
  }
  return kin_[edit.path] = best;
}

const FilePair& CommitDiff::compare(const FileEdit& before, const FileEdit& after) {
  const std::tuple key(before.path, before.before, after.path, after.after);
  if (const auto known = pairs_.find(key); known != pairs_.end()) return known->second;
  const auto half = [&](PathId path, BlobId blob) {
    FilePair::Half one{path, blob, reader_.can_read(blob) ? reader_.read(blob) : nullptr};
    if (one.lines) bytes_read_ += one.lines->bytes().size();
    return one;
  };
  return pairs_.try_emplace(key, half(before.path, before.before), half(after.path, after.after))
      .first->second;
}

const FilePair& CommitDiff::pair_of(const FileEdit& edit, Side side) {
  if (blob_on(edit, opposite(side)) != no_blob) return compare(edit, edit);
  const std::optional<FileEdit> kin = closest_kin(edit, side);
  const std::optional<FileEdit> back = kin ? closest_kin(*kin, opposite(side)) : std::nullopt;
  if (!back || back->path != edit.path) return compare(edit, edit);
  return side == old_side ? compare(edit, *kin) : compare(*kin, edit);
}

std::vector<const FilePair*> CommitDiff::other_pairs(const UnpairedLine& line) {
  if (!source_.is_candidate) return {};
  const Side side = opposite(line.side);
  std::vector<FileEdit> files;
  std::ranges::copy_if(edits(), std::back_inserter(files), [&](const FileEdit& edit) {
    return edit.path != line.pair->halves[side].path && source_.is_candidate(edit.path) &&
           blob_on(edit, side) != no_blob && !moves_unchanged(edit, side);
  });
  sort_by_name(files, history_.name_of(line.half().path), history_);
  std::vector<const FilePair*> pairs;
  std::size_t bytes = 0;
  for (const FileEdit& file : files) {
    if (pairs.size() == most_files || bytes > most_bytes) break;
    if (!reader_.can_read(blob_on(file, side))) continue;
    pairs.push_back(&compare(file, file));
    bytes += pairs.back()->halves[side].lines->bytes().size();
  }
  return pairs;
}

// A file that comes or goes is matched with its kin only once a line of it is wanted, which that may then
// keep.
std::optional<CommitDiff::Fit> CommitDiff::best_fit_elsewhere(const UnpairedLine& line) {
  for (std::vector<const FilePair*> pairs = other_pairs(line);;) {
    const std::optional<Fit> best = best_free_fit(line, pairs, 1);
    if (!best || best->line.pair->halves[line.side].blob != no_blob) return best;
    const FilePair& with_kin = pair_of(source_.edit_at(best->line.half().path), best->line.side);
    if (&with_kin == best->line.pair) return best;
    std::ranges::replace(pairs, best->line.pair, &with_kin);
  }
}

// Of very many unpaired lines, only the equal ones and those at about the same place are looked at.
std::vector<CommitDiff::Fit> CommitDiff::likest_lines(const UnpairedLine& line, const Pairs& pairs) {
  const Side side = opposite(line.side);
  const Tokens& tokens = line.tokens();
  const std::uint64_t key = line.half().lines->key(line.line);
  const std::vector<std::uint32_t>& own = line.half().unpaired;
  const auto own_index = static_cast<std::size_t>(std::ranges::lower_bound(own, line.line) - own.begin());
  std::vector<Fit> fits;
  for (const FilePair* pair : pairs) {
    const FilePair::Half& half = pair->halves[side];
    const std::size_t middle = own_index * half.unpaired.size() / own.size();
    for (std::size_t index = 0; index < half.unpaired.size(); ++index) {
      const std::uint32_t number = half.unpaired[index];
      const bool is_equal = half.lines->key(number) == key;
      if (!is_equal && std::max(index, middle) - std::min(index, middle) > furthest_unpaired_line) continue;
      const float share = is_equal ? 1 : share_in_common(tokens, half.lines->tokens(number));
      if (share < least_weighed_share) continue;
      // Among equals, those that lie nearer stay.
      const auto distance = static_cast<float>(std::max(number, line.line) - std::min(number, line.line));
      fits.push_back({{pair, side, number}, share + (pair == line.pair ? 0.2F / (1 + distance / 100) : 0)});
    }
  }
  std::ranges::stable_sort(fits, std::greater<>(), &Fit::fit);
  return {fits.begin(), fits.begin() + std::min<std::ptrdiff_t>(std::ssize(fits), weighed_lines)};
}

// The best first, and none that does not fit.
const std::vector<CommitDiff::Fit>& CommitDiff::best_fits(const UnpairedLine& line, const Pairs& pairs) {
  const auto [known, is_new] = fits_.try_emplace({line.pair, line.side, line.line, pairs});
  std::vector<Fit>& fits = known->second;
  if (!is_new) return fits;
  fits = likest_lines(line, pairs);
  for (Fit& fit : fits) fit.fit = fit_of(line, fit.line);
  std::erase_if(fits, [](const Fit& fit) { return fit.fit <= 0; });
  std::ranges::stable_sort(fits, std::greater<>(), &Fit::fit);
  return fits;
}

// A rival counts unless it has a better choice itself.
bool CommitDiff::is_taken(const Fit& wanted, const UnpairedLine& by, int depth) {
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

std::optional<CommitDiff::Fit> CommitDiff::best_free_fit(const UnpairedLine& line, const Pairs& pairs,
                                                         int depth) {
  constexpr std::size_t most_tried = 3;
  const std::vector<Fit>& fits = best_fits(line, pairs);
  for (const Fit& fit : std::span(fits).first(std::min(fits.size(), most_tried))) {
    if (!is_taken(fit, line, depth)) return fit;
  }
  return std::nullopt;
}

std::optional<Counterpart> CommitDiff::counterpart_of(const LinePlace& place) {
  const Side side = place.commit == source_.commits[old_side] ? old_side : new_side;
  const Side other = opposite(side);
  const CommitId commit = source_.commits[other];
  const FileEdit edit = source_.edit_at(place.path);
  if (edit.before == edit.after) return Counterpart{{commit, place.path, place.blob, place.line}, 1};
  if (blob_on(edit, other) == no_blob) {
    if (const std::optional<FileEdit> equal = equal_file_opposite(edit, side))
      return Counterpart{{commit, equal->path, place.blob, place.line}, 1};
  }
  if (blob_on(edit, side) != place.blob || !reader_.can_read(place.blob)) return std::nullopt;

  const FilePair& pair = pair_of(edit, side);
  if (place.line >= pair.halves[side].partners.size()) return std::nullopt;
  if (const std::uint32_t partner = pair.halves[side].partners[place.line]; partner != LineDiff::none)
    return Counterpart{{commit, pair.halves[other].path, pair.halves[other].blob, partner}, 1};
  if (pair.halves[side].lines->key(place.line) == blank_key) return std::nullopt;

  const UnpairedLine line{&pair, side, place.line};
  std::optional<Fit> best = best_free_fit(line, std::vector{&pair}, 1);
  if (!best || best->fit < convincing_fit) {
    const std::optional<Fit> elsewhere = best_fit_elsewhere(line);
    if (elsewhere && (!best || elsewhere->fit > best->fit)) best = elsewhere;
  }
  if (!best) return std::nullopt;
  return Counterpart{{commit, best->line.half().path, best->line.half().blob, best->line.line}, best->fit};
}

}  // namespace stoa::git
