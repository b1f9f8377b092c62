#include "engine/match/common_stretches.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "engine/align/text.hpp"
#include "engine/search/candidates.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// No more of a stretch is hashed, so that a large least length costs nothing.
constexpr Offset longest_gram = 256;

/// Whether the pairs of equal stretches of the least length far outnumber the bytes.
bool repeats_itself(std::string_view text, Offset shortest) {
  constexpr std::uint64_t pairs_that_cost_little = 2'000'000;
  constexpr std::uint64_t pairs_per_byte = 4;
  std::vector<std::uint64_t> hashes;
  for (std::size_t at = 0; at + shortest <= text.size(); ++at)
    hashes.push_back(hash_of(text.substr(at, std::min(shortest, longest_gram))));
  std::ranges::sort(hashes);
  std::uint64_t pairs = 0;
  for (std::size_t at = 1, equal = 0; at < hashes.size(); ++at)
    pairs += equal = hashes[at] == hashes[at - 1] ? equal + 1 : 0;
  return pairs > pairs_that_cost_little + pairs_per_byte * text.size();
}

}  // namespace

CommonStretches::Plain::Plain(std::string_view source) {
  for (std::size_t end = source.find("\r\n"); end != std::string_view::npos; end = source.find("\r\n")) {
    text.append(source.substr(0, end));
    widened.push_back(static_cast<Offset>(text.size()));
    source.remove_prefix(end + 1);
  }
  text.append(source);
}

Offset CommonStretches::Plain::source_offset(Offset offset) const {
  return offset + static_cast<Offset>(std::ranges::lower_bound(widened, offset) - widened.begin());
}

CommonStretches::CommonStretches(std::string_view text, Offset shortest, const Forest& forest)
    : plain_(text),
      shortest_(shortest),
      window_size_(std::min(shortest, tunables::depth_limit)),
      gram_(std::min(shortest / 2 + 1, longest_gram)) {
  const std::string_view plain = plain_.text;
  if (repeats_itself(plain, shortest)) automaton_.emplace(plain);
  for (Offset at = 0; at < plain.size(); ++at) {
    if (plain[at] == '\n') line_breaks_.push_back(at);
    if (!automaton_ && at + gram_ <= plain.size()) grams_.emplace_back(hash_of(plain.substr(at, gram_)), at);
  }
  std::ranges::sort(grams_);
  choose_windows(forest);
}

Clue CommonStretches::window_at(Offset start) const {
  Clue window{.kind = Clue::Kind::text};
  for (const char byte : std::string_view(plain_.text).substr(start, window_size_)) {
    window.steps.push_back(byte == '\n' ? Step{{"\n", "\r\n"}} : Step{{std::string(1, byte)}});
  }
  return window;
}

// The stretch that starts at `first` has no window yet. The latest one within it serves the most stretches
// after it, and an earlier one is taken only if it has far fewer candidates.
void CommonStretches::choose_windows(const Forest& forest) {
  constexpr Offset stride = 4;
  // Boilerplate has a leaf in nearly every segment.
  const std::uint64_t fewest = std::max<std::uint64_t>(3, forest.segments().size() / 2);
  std::unordered_map<std::string_view, std::uint64_t> counts;
  for (Offset first = 0; first + std::uint64_t{shortest_} <= plain_.text.size();) {
    Lookup best;
    std::uint64_t least_cost = UINT64_MAX;
    for (Offset back = 0, tried = 1; back <= shortest_ - window_size_; back += stride * ((tried++ + 7) / 8)) {
      const Offset start = first + shortest_ - window_size_ - back;
      const auto [known, is_new] =
          counts.try_emplace(std::string_view(plain_.text).substr(start, window_size_));
      const std::uint64_t count =
          is_new ? known->second = find_candidates(forest, window_at(start)).count : known->second;
      const std::uint64_t cost = (count + tunables::candidates_per_window) * shortest_ / (start + 1 - first);
      if (cost < least_cost) best = {start, count <= fewest};
      least_cost = std::min(least_cost, cost);
      if (count <= tried * tunables::candidates_per_window) break;
    }
    first = windows_.emplace_back(best).start + 1;
  }
}

void CommonStretches::use_rarest_windows() {
  for (Lookup& window : windows_) window.is_used = window.is_rarest;
}

void CommonStretches::use_all_windows() {
  for (Lookup& window : windows_) window.is_used = true;
}

// Settled stretches overlap too little to cover a stretch between them. So one that lies inside none of them
// has a part of the least length that lies inside none either, and that part's window stays in use.
void CommonStretches::use_open_windows(std::span<const Common> longest) {
  const auto source_start = [&](const Lookup& window) { return plain_.source_offset(window.start); };
  settled_.clear();
  for (const Common& stretch : longest) {
    if (!settled_.empty() &&
        std::uint64_t{stretch.begin} + shortest_ <= std::uint64_t{settled_.back().end} + 1)
      continue;
    auto window = std::ranges::lower_bound(windows_, stretch.begin, {}, source_start);
    const auto is_inside = [&] {
      return window != windows_.end() && plain_.source_offset(window->start + window_size_) <= stretch.end;
    };
    while (is_inside() && !window->is_rarest) ++window;
    if (is_inside()) settled_.push_back(stretch);
  }
  for (Lookup& window : windows_) {
    const Offset begin = window.start - std::min(window.start, shortest_ - window_size_);
    const auto end = static_cast<Offset>(
        std::min<std::uint64_t>(std::uint64_t{window.start} + shortest_, plain_.text.size()));
    window.is_used = !window.is_rarest && !is_settled(begin, end);
  }
}

bool CommonStretches::is_settled(Offset begin, Offset end) const {
  const auto after = std::ranges::upper_bound(settled_, plain_.source_offset(begin), {}, &Common::begin);
  return after != settled_.begin() && std::prev(after)->end >= plain_.source_offset(end);
}

bool CommonStretches::is_open(std::uint32_t tag) const {
  const std::lock_guard lock(mutex_);
  return !is_settled(tagged_[tag].first, tagged_[tag].second);
}

Clue CommonStretches::clue() const {
  Clue any{.kind = Clue::Kind::any_of};
  std::unordered_set<std::string_view> listed;
  for (const Lookup& window : windows_) {
    if (window.is_used &&
        listed.insert(std::string_view(plain_.text).substr(window.start, window_size_)).second) {
      any.parts.push_back(window_at(window.start));
    }
  }
  return any;
}

std::uint32_t CommonStretches::tag_of(Offset begin, Offset end) const {
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = tags_.try_emplace({begin, end}, static_cast<std::uint32_t>(tagged_.size()));
  if (is_new) tagged_.emplace_back(begin, end);
  return entry->second;
}

// A stretch that is long enough holds a gram at a multiple of the stride, and is reported from the first.
void CommonStretches::find(std::string_view lines, std::vector<Match>& matches) const {
  const Plain found(lines);
  const std::string_view other = found.text;
  const std::string_view text = plain_.text;
  const auto report = [&](Offset begin, Offset end, Offset at) {
    const Offset offset = found.source_offset(at);
    matches.push_back({offset, found.source_offset(at + (end - begin)) - offset, tag_of(begin, end)});
  };
  if (automaton_) {
    for (const auto& common : automaton_->longest_in(other, shortest_))
      report(common.begin, common.end, common.offset);
    return;
  }
  const Offset stride = shortest_ - gram_ + 1;
  for (Offset at = 0; at + gram_ <= other.size(); at += stride) {
    const std::uint64_t hash = hash_of(other.substr(at, gram_));
    for (auto gram = std::ranges::lower_bound(grams_, std::pair(hash, Offset{0}));
         gram != grams_.end() && gram->first == hash; ++gram) {
      const Offset start = gram->second;
      const Offset behind =
          common_suffix(other.substr(at - std::min(at, stride), std::min(at, stride)), text.substr(0, start));
      if (behind == stride) continue;
      const Offset ahead = common_prefix(other.substr(at), text.substr(start));
      if (behind + ahead >= shortest_) report(start - behind, start + ahead, at - behind);
    }
  }
}

std::uint32_t CommonStretches::line_of(Offset offset) const {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(line_breaks_, offset) - line_breaks_.begin());
}

// Two pieces belong together if they pair one line break of the text with the same one of the version.
std::vector<CommonStretches::Common> CommonStretches::join(std::span<const Piece> pieces) const {
  struct Placed {
    std::uint32_t line_shift;
    std::uint32_t first_break;
    std::uint32_t end_break;
    Common common;
  };
  std::vector<Placed> placed;
  std::vector<Common> joined;
  const std::lock_guard lock(mutex_);
  for (const Piece& piece : pieces) {
    const auto [begin, end] = tagged_[piece.tag];
    const Placed entry{
        piece.line - line_of(begin), line_of(begin), line_of(end), {begin, end, piece.offset, piece.line}};
    if (entry.first_break == entry.end_break) {
      joined.push_back(entry.common);
    } else {
      placed.push_back(entry);
    }
  }
  std::ranges::sort(placed, {},
                    [](const Placed& entry) { return std::pair(entry.line_shift, entry.common.begin); });
  for (auto next = placed.begin(); next != placed.end();) {
    Placed whole = *next;
    for (;
         next != placed.end() && next->line_shift == whole.line_shift && next->first_break < whole.end_break;
         ++next) {
      whole.end_break = std::max(whole.end_break, next->end_break);
      whole.common.end = std::max(whole.common.end, next->common.end);
    }
    joined.push_back(whole.common);
  }
  for (Common& common : joined) {
    common.begin = plain_.source_offset(common.begin);
    common.end = plain_.source_offset(common.end);
  }
  return joined;
}

}  // namespace stoa
