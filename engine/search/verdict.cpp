#include "engine/search/verdict.hpp"

#include <algorithm>
#include <cassert>

#include "base/bytes.hpp"
#include "base/strings.hpp"
#include "base/system.hpp"
#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// Describes the line of a region that holds a position. It looks for a new line only when a position lies
/// past the last.
class LineCursor {
 public:
  explicit LineCursor(std::string_view region) : region_(region) {}

  /// Moves to the line that holds `position`, which must not be less than in the call before.
  void move_to(Offset position) {
    if (started_ && (position < next_ || !region_.substr(0, next_).ends_with('\n'))) return;
    const std::string_view passed = region_.substr(start, position - start);
    number += count_lines(passed);
    start += static_cast<Offset>(system::find_last(passed, '\n') + 1);
    next_ = static_cast<Offset>(std::min(region_.find('\n', position), region_.size() - 1) + 1);
    text = region_.substr(start, next_ - start);
    is_crlf = text.ends_with("\r\n");
    if (text.ends_with('\n')) text.remove_suffix(is_crlf ? 2 : 1);
    hash = hash_of(text);
    text_hash = text.starts_with(utf8::byte_order_mark) ? hash_of(utf8::without_mark(text)) : hash;
    is_utf8 = utf8::is_valid(text);
    started_ = true;
  }

  /// Returns where the next line starts, or else the end of the region.
  Offset next() const { return next_; }

  Offset start = 0;
  std::uint32_t number = 0;
  std::string_view text;
  std::uint64_t hash = 0;
  std::uint64_t text_hash = 0;
  bool is_utf8 = false;
  bool is_crlf = false;

 private:
  std::string_view region_;
  Offset next_ = 0;
  bool started_ = false;
};

/// Hashes any sequence of a region's lines in constant time, because long matches can overlap by the
/// thousand. The hash is a polynomial in the hashes of the lines, so it follows from those of two prefixes.
class LineSequenceHasher {
 public:
  explicit LineSequenceHasher(std::string_view region) : region_(region) {}

  /// Returns the hash of the lines that start in [begin, end), or 0 if none does. `begin` must be the start
  /// of a line, and must not fall from one call to the next.
  std::uint64_t hash_of_lines(Offset begin, Offset end) {
    if (end <= begin) return 0;
    if (prefixes_.empty() || prefixes_.back().end < begin) prefixes_ = {{.end = begin}};
    while (prefixes_.back().end < end) add_line();
    const auto first = std::ranges::lower_bound(prefixes_, begin, {}, &Prefix::end);
    const auto last = std::ranges::lower_bound(prefixes_, end, {}, &Prefix::end);
    return last->hash - first->hash * prefixes_[static_cast<std::size_t>(last - first)].power;
  }

 private:
  /// Any large odd number would do. This one is 2^64 divided by the golden ratio.
  static constexpr std::uint64_t base = 0x9E3779B97F4A7C15;

  struct Prefix {
    Offset end = 0;
    std::uint64_t hash = 0;
    std::uint64_t power = 1;  ///< The base, raised to the number of lines.
  };

  void add_line() {
    const Prefix last = prefixes_.back();
    const auto end = static_cast<Offset>(std::min(region_.find('\n', last.end), region_.size() - 1) + 1);
    std::string_view line = region_.substr(last.end, end - last.end);
    if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
    prefixes_.push_back({end, last.hash * base + hash_of(line), last.power * base});
  }

  std::string_view region_;
  std::vector<Prefix> prefixes_;
};

/// Returns the part of a line to show for a match at `column`.
ByteRange excerpt_of(std::string_view line, Offset column, Offset length) {
  const auto size = static_cast<Offset>(line.size());
  if (size <= excerpt_bytes) return {0, size};
  // The match is centred. A long one counts as four fifths of the excerpt, so that some text before it shows.
  const Offset before = (excerpt_bytes - std::min(length, excerpt_bytes * 4 / 5)) / 2;
  ByteRange cut;
  cut.begin = std::min(column - std::min(column, before), size - excerpt_bytes);
  cut.end = cut.begin + excerpt_bytes;
  // Each end moves out of any character that it cuts, which has at most three more bytes.
  const auto continues = [&](Offset at) { return at > 0 && at < size && utf8::is_continuation(line[at]); };
  for (int step = 0; step < 3 && continues(cut.begin); ++step) --cut.begin;
  for (int step = 0; step < 3 && continues(cut.end); ++step) ++cut.end;
  return cut;
}

std::uint32_t solid_bytes(std::string_view text) {
  std::uint32_t solid = 0;
  for (std::size_t at = 0; at < text.size();) {
    const utf8::Character next = utf8::decode(text, at);
    if (!is_space(next.code)) solid += next.size;
    at += next.size;
  }
  return solid;
}

/// Counts a line against what is left of a reach.
void count_line(Reach& left, std::string_view line) {
  if (left.lines > 0) {
    --left.lines;
  } else {
    left.solid_bytes -= std::min(left.solid_bytes, solid_bytes(line));
  }
}

/// These take whole lines off the near end of `text` until the reach is used up, and return whether it was.
/// The line at the far end counts as whole only if `is_all`.
bool skip_lines(std::string_view& text, Reach left, bool is_all) {
  while (!left.one_line() && !text.empty()) {
    const std::size_t end = text.find('\n');
    if (end == std::string_view::npos && !is_all) return false;
    const std::string_view line = text.substr(0, std::min(end, text.size() - 1) + 1);
    count_line(left, line);
    text.remove_prefix(line.size());
  }
  return left.one_line();
}

bool skip_lines_back(std::string_view& text, Reach left, bool is_all) {
  while (!left.one_line() && !text.empty()) {
    const std::size_t start = text.substr(0, text.size() - 1).rfind('\n') + 1;
    if (start == 0 && !is_all) return false;
    count_line(left, text.substr(start));
    text = text.substr(0, start);
  }
  return left.one_line();
}

/// Returns the extent of `lines` within a window of a text. The window's first and last lines may be cut,
/// unless it starts or ends the text.
Extent extent_in(std::string_view window, ByteRange lines, const Matcher& matcher, bool starts_text,
                 bool ends_text) {
  std::string_view before = window.substr(0, lines.begin);
  std::string_view after = window.substr(lines.end);
  if (const Reach reach = matcher.reach(); reach.kind == Reach::Kind::fixed) {
    Extent extent;
    if (skip_lines_back(before, reach, starts_text)) extent.begin = before.size();
    if (skip_lines(after, reach, ends_text)) extent.end = window.size() - after.size();
    return extent;
  }
  const auto first = static_cast<Offset>(starts_text ? 0 : before.find('\n') + 1);
  const std::size_t last = ends_text ? window.size() : lines.end + after.rfind('\n') + 1;
  Extent extent = matcher.extent(window.substr(first, last - first), lines.begin - first, lines.end - first);
  if (extent.begin) *extent.begin += first;
  if (extent.end) *extent.end += first;
  return extent;
}

}  // namespace

Verdict::Verdict(std::string_view region, Offset start, Offset length, const std::vector<Match>& matches)
    : length_(length), behind_(start), ahead_(static_cast<Offset>(region.size()) - start) {
  assert(std::size_t{start} + length <= region.size());
  if (matches.empty()) return;
  const std::uint32_t own_line = count_lines(region.substr(0, start));
  LineCursor line(region);
  LineSequenceHasher later_lines(region);
  // Each match's excerpt is noted as a range of excerpts_, which may still move. Excerpts that overlap share
  // their bytes.
  std::vector<ByteRange> kept;
  kept.reserve(matches.size());
  matches_.reserve(matches.size());
  ByteRange last;  // This part of the region ends excerpts_.
  for (const Match& match : matches) {
    line.move_to(match.offset);
    const Offset column = match.offset - line.start;
    const ByteRange cut = excerpt_of(line.text, column, match.length);
    const ByteRange part{line.start + cut.begin, line.start + cut.end};
    if (part.begin < last.begin || part.begin > last.end) last = {part.begin, part.begin};
    if (part.end > last.end) excerpts_.append(region.substr(last.end, part.end - last.end));
    last.end = std::max(last.end, part.end);
    const auto begin = static_cast<Offset>(excerpts_.size()) - (last.end - part.begin);
    kept.push_back({begin, begin + (cut.end - cut.begin)});
    matches_.push_back({static_cast<std::int32_t>(match.offset - start),
                        static_cast<std::int32_t>(line.number - own_line),
                        {match.length,
                         match.errors,
                         match.count,
                         column,
                         column - cut.begin,
                         line.is_utf8,
                         line.hash,
                         {},
                         line.is_crlf,
                         line.text_hash,
                         later_lines.hash_of_lines(line.next(), match.offset + match.length)}});
  }
  for (std::size_t number = 0; number < kept.size(); ++number) {
    matches_[number].details.excerpt =
        std::string_view(excerpts_).substr(kept[number].begin, kept[number].end - kept[number].begin);
  }
}

std::uint64_t usual_bytes(Reach reach) {
  constexpr std::uint64_t usual_line = 48;
  if (reach.kind != Reach::Kind::fixed) return 4 * usual_line;
  // Two lines are added for the cut ones at the edge, and a third of a text is taken to be white space.
  return reach.one_line() ? 0 : usual_line * (reach.lines + 2) + 3 * std::uint64_t{reach.solid_bytes} / 2;
}

std::optional<Region> read_region(TextReader& reader, VersionId version, ByteRange lines,
                                  const Matcher& matcher, std::uint64_t furthest) {
  const Offset size = reader.record(version).size();
  const Reach reach = matcher.reach();
  // Text outside a hunk costs a walk up the chain of parents, so all is read at once, with room to spare.
  std::uint64_t margin = usual_bytes(reach);
  for (Region region; margin <= furthest || reach.kind == Reach::Kind::fixed; margin *= 4) {
    const auto from = static_cast<Offset>(lines.begin - std::min<std::uint64_t>(lines.begin, margin));
    const auto to = static_cast<Offset>(std::min<std::uint64_t>(size, lines.end + margin));
    region.bytes = reader.view(version, from, to);
    const Extent extent = extent_in(region.bytes, {lines.begin - from, lines.end - from}, matcher,
                                    /*starts_text=*/from == 0, /*ends_text=*/to == size);
    if ((!extent.begin && from > 0) || (!extent.end && to < size)) continue;
    region.begin = from + extent.begin.value_or(0);
    region.bytes = region.bytes.substr(0, extent.end.value_or(to - from)).substr(region.begin - from);
    region.wanted_more_before = !extent.begin;
    region.wanted_more_after = !extent.end || !region.bytes.ends_with('\n');
    return region;
  }
  return std::nullopt;
}

std::shared_ptr<const Verdict> confirm(TextReader& reader, const Matcher& matcher, Quota quota,
                                       VersionId version, ByteRange line) {
  const std::optional<Region> read = read_region(reader, version, line, matcher, tunables::longest_extent);
  if (!read) {
    const auto verdict = std::make_shared<Verdict>("", 0, 0, std::vector<Match>());
    verdict->length_ = line.end - line.begin;
    verdict->ahead_ = verdict->length_;
    verdict->overflows_ = true;
    return verdict;
  }
  const Region& region = *read;
  const Offset start = line.begin - region.begin;
  const Offset end = line.end - region.begin;
  // Only matches that touch the verdict's own lines are kept. An empty one after the last LF is the next
  // line's.
  const Offset last_start = end > start && region.bytes[end - 1] == '\n' ? end - 1 : end;
  std::vector<Match> matches = contenders_in(region.bytes, matcher, quota);
  std::erase_if(matches, [&](const Match& match) {
    return match.offset > last_start || match.offset + std::max<Offset>(match.length, 1) <= start;
  });
  const bool overflows = matcher.chooses() && matches.size() > tunables::most_contenders;
  if (overflows) matches.clear();
  const auto verdict = std::make_shared<Verdict>(region.bytes, start, end - start, matches);
  verdict->overflows_ = overflows;
  verdict->needs_start_ = region.wanted_more_before;
  verdict->needs_end_ = region.wanted_more_after;
  return verdict;
}

}  // namespace stoa
