#include "gitbridge/blame/blame.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace stoa::git {
namespace {

/// In an ignored commit, a line goes back to one that holds this share of its tokens, at most this far from
/// its place.
constexpr float least_share_when_ignored = 0.5F;
constexpr std::uint32_t furthest_when_ignored = 100;

class Blamer {
 public:
  Blamer(LineSteps& steps, const BlameRules& rules, std::size_t lines)
      : steps_(steps), rules_(rules), origins_(lines, {no_commit}) {}

  void add(std::uint32_t index, const LinePlace& place) {
    Stands& stands = steps_.stands()[place.path];
    waiting_in(place.path, stands.stand_of(place.commit)).push_back({index, steps_.passage_of(place)});
  }

  std::vector<LinePlace> run() && {
    while (!waiting_.empty()) {
      auto next = waiting_.extract(waiting_.begin());
      const auto [inverted_level, path, stand] = next.key();
      Lines& lines = next.mapped();
      sort_by_place(lines);
      Stands& stands = steps_.stands()[path];
      for (const Stands::Source& source : stands.sources_of(stand)) hand_over(lines, path, source);
      for (const Line& line : lines)
        step_back(line.index, {stands.commit_of(stand), path, stands.blob_of(stand), line.passage.line});
    }
    return std::move(origins_);
  }

 private:
  struct Line {
    std::uint32_t index = 0;
    Passage passage;
  };
  using Lines = std::vector<Line>;

  /// As a rule the lines have come in a few lists, each in order.
  static void sort_by_place(Lines& lines) {
    const auto begin_of = [](const Line& line) { return line.passage.begin; };
    constexpr int most_merged = 8;
    auto sorted_end = std::ranges::is_sorted_until(lines, {}, begin_of);
    for (int merged = 0; sorted_end != lines.end() && merged < most_merged; ++merged) {
      const auto next_end = std::ranges::is_sorted_until(sorted_end, lines.end(), {}, begin_of);
      std::ranges::inplace_merge(lines.begin(), sorted_end, next_end, {}, begin_of);
      sorted_end = next_end;
    }
    if (sorted_end != lines.end()) std::ranges::sort(lines, {}, begin_of);
  }

  Lines& waiting_in(PathId path, std::uint32_t stand) {
    if (stand == Stands::none) throw_damaged("a file's changes do not add up");
    return waiting_[{~steps_.scoped().graph().level(steps_.stands()[path].commit_of(stand)), path, stand}];
  }

  /// Moves the lines that a source has in its common parts to its stand.
  void hand_over(Lines& lines, PathId path, const Stands::Source& source) {
    const std::vector<CommonParts::Part>& parts = source.parts.all();
    Lines carried;
    carried.reserve(lines.size());
    auto part = parts.begin();
    auto left = lines.begin();
    for (const Line& line : lines) {
      while (part != parts.end() && std::next(part) != parts.end() &&
             std::next(part)->begin[new_side] <= line.passage.begin)
        ++part;
      if (part != parts.end() && part->carries(new_side, line.passage)) {
        carried.push_back({line.index, part->carried(new_side, line.passage)});
      } else {
        *left = line;
        ++left;
      }
    }
    lines.erase(left, lines.end());
    if (carried.empty()) return;
    Lines& waiting = waiting_in(path, source.stand);
    if (waiting.empty()) {
      waiting = std::move(carried);
    } else {
      waiting.insert(waiting.end(), carried.begin(), carried.end());
    }
  }

  /// Returns the line in the same change that holds the most of this one.
  std::optional<LinePlace> likest_in_place(const LinePlace& place) {
    const std::vector<CommitId> parents = followed_parents(steps_.scoped(), place.commit);
    if (parents.empty()) return std::nullopt;
    const std::shared_ptr<CommitDiff> diff = steps_.diff_of(parents.front(), place.commit);
    const FilePair& pair = diff->pair_of(place);
    const LineBlock* change = pair.change_at(new_side, place.line);
    if (change == nullptr) return std::nullopt;
    const auto [old, now] = *change;
    const auto middle = old.begin + static_cast<std::uint32_t>(std::uint64_t{place.line - now.begin} *
                                                               old.size() / now.size());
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

  void step_back(std::uint32_t index, const LinePlace& place) {
    // A joined line is followed in all its pieces, and the latest change to any is met first.
    if (origins_[index].commit != no_commit) return;
    const bool is_ignored = !rules_.to_birth && rules_.ignored.contains(place.commit);
    const bool passes_edits = rules_.to_birth || is_ignored;
    const std::optional<SteppedLine> earlier =
        steps_.step_back(place, passes_edits ? Wanted::any_counterpart : Wanted::same_words);
    if (earlier && (passes_edits || !earlier->is_reworded)) {
      const std::uint32_t end = earlier->line + (rules_.to_birth ? 1 : std::max(earlier->pieces, 1U));
      for (LinePlace piece = *earlier; piece.line < end; ++piece.line) add(index, piece);
    } else if (const std::optional<LinePlace> likest = is_ignored ? likest_in_place(place) : std::nullopt) {
      add(index, *likest);
    } else {
      origins_[index] = place;
    }
  }

  LineSteps& steps_;
  const BlameRules& rules_;
  std::vector<LinePlace> origins_;
  std::map<std::tuple<std::uint32_t, PathId, std::uint32_t>, Lines>
      waiting_;  // The highest level comes first.
};

}  // namespace

std::vector<LinePlace> blame(LineSteps& steps, std::span<const LinePlace> lines, const BlameRules& rules) {
  Blamer blamer(steps, rules, lines.size());
  for (std::uint32_t index = 0; index < lines.size(); ++index) blamer.add(index, lines[index]);
  return std::move(blamer).run();
}

std::optional<LinePlace> file_before(LineSteps& steps, const LinePlace& place) {
  const std::vector<CommitId> parents = followed_parents(steps.scoped(), place.commit);
  for (const CommitId parent : parents) {
    if (const BlobId blob = steps.stands()[place.path].blob_in(parent); blob != no_blob)
      return LinePlace{parent, place.path, blob};
  }
  for (const CommitId parent : parents) {
    const std::shared_ptr<CommitDiff> diff = steps.diff_of(parent, place.commit);
    const FilePair::Half& old = diff->pair_of(place).half(old_side);
    if (old.blob != no_blob) return LinePlace{parent, old.path, old.blob};
  }
  return std::nullopt;
}

}  // namespace stoa::git
