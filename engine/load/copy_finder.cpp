#include "engine/load/copy_finder.hpp"

#include <cassert>
#include <utility>

#include "base/strings.hpp"
#include "engine/align/gram.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

/// The table stops growing here, at 8 MiB. New sources then push old ones out.
constexpr std::size_t most_sources = std::size_t{1} << 19;

/// Returns the first *landmark* after `position`, or `end` if there is none before that. The start of a line
/// is one. A long line has further ones, which its bytes choose, so that two copies of it have the same.
Offset next_landmark(std::string_view text, Offset position, Offset end) {
  const std::size_t found =
      text.substr(0, std::min(end, position + tunables::long_line_bytes)).find('\n', position);
  if (found != std::string_view::npos) return static_cast<Offset>(found + 1);
  // The factor is 2^32 divided by the golden ratio. One position in 128 has these bits of the product clear.
  constexpr std::uint32_t factor = 0x9E3779B9;
  constexpr unsigned rarity_bits = 7;
  for (++position; position + gram_size <= end; ++position) {
    if (text[position - 1] == '\n' ||
        (load<std::uint32_t>(&text[position]) + 1) * factor >> (32 - rarity_bits) == 0)
      return position;
  }
  return end;
}

}  // namespace

std::vector<StoredRun> CopyFinder::fill_gaps(const Text& text, const std::vector<StoredRun>& runs) const {
  std::vector<StoredRun> filled;
  filled.reserve(runs.size());
  Offset covered = 0;
  for (const StoredRun& run : runs) {
    fill_gap(text, {covered, run.offset}, filled);
    filled.push_back(run);
    covered = run.end();
  }
  fill_gap(text, {covered, text.size()}, filled);
  return filled;
}

void CopyFinder::fill_gap(const Text& text, ByteRange gap, std::vector<StoredRun>& runs) const {
  for (Offset position = gap.begin;
       gap.end - gap.begin >= tunables::shortest_copy && position + gram_size <= gap.end;) {
    // The start of a gap is no landmark unless it starts a line.
    const std::optional<StoredRun> copy =
        position > gap.begin || text.starts_line(position) ? copy_through(text, position, gap) : std::nullopt;
    if (copy) {
      runs.push_back(*copy);
      gap.begin = copy->end();
      position = gap.begin;
    } else {
      position = next_landmark(text.bytes(), position, gap.end);
    }
  }
}

std::optional<StoredRun> CopyFinder::copy_through(const Text& text, Offset position, ByteRange gap) const {
  const std::string_view bytes = text.bytes();
  const std::uint32_t hash = gram_hash(&bytes[position]);
  const Source& source = sources_[hash & (sources_.size() - 1)];
  if (source.hash != hash || source.line == UINT32_MAX) return std::nullopt;

  // Only the source's hunk is at hand as bytes, so the copy cannot extend beyond it.
  const Layout& layout = writer_.layout(source.version);
  const Hunk& hunk = *first_ending_after(layout.hunks, source.offset);
  const std::string_view stored = writer_.stored_text().substr(hunk.stored, hunk.length);
  const Offset within = source.offset - hunk.offset;
  const Offset ahead = common_prefix(bytes.substr(position, gap.end - position), stored.substr(within));
  const Offset behind =
      common_suffix(bytes.substr(gap.begin, position - gap.begin), stored.substr(0, within));
  if (ahead + behind < tunables::shortest_copy) return std::nullopt;

  StoredRun run{{position - behind, ahead + behind, source.version, source.offset - behind}};
  run.line_shift = static_cast<std::int32_t>(text.line_at(position) - source.line);
  run.starts_line = text.starts_line(run.offset) &&
                    (run.parent_offset == 0 || (within > behind && stored[within - behind - 1] == '\n'));
  run.ends_text = run.end() == text.size() && run.parent_offset + run.length == layout.size;
  run.shared = safely_shared(run, writer_.header().depth_limit);
  return run;
}

void CopyFinder::learn(VersionId version, const Text& text) {
  assert(successor(version) == writer_.next_id());
  for (const Hunk& hunk : writer_.layout(version).hunks) {
    // A hunk starts with the line break before its first whole line, or within a long line.
    Offset position = hunk.offset == 0 ? 0 : next_landmark(text.bytes(), hunk.offset, hunk.end());
    if (hunk.length < tunables::shortest_copy) continue;
    for (std::uint32_t line = text.line_at(position); position + gram_size <= hunk.end();) {
      remember({gram_hash(&text.bytes()[position]), version, position, line});
      position = next_landmark(text.bytes(), position, hunk.end());
      if (text.starts_line(position)) ++line;
    }
  }
}

void CopyFinder::remember(const Source& source) {
  ++remembered_;
  // A slot holds one source, so the table is kept at most half full. It grows eightfold, to do so seldom.
  if (2 * remembered_ > sources_.size() && sources_.size() < most_sources) {
    for (const Source& old : std::exchange(sources_, std::vector<Source>(8 * sources_.size()))) {
      if (old.line != UINT32_MAX) sources_[old.hash & (sources_.size() - 1)] = old;
    }
  }
  sources_[source.hash & (sources_.size() - 1)] = source;
}

}  // namespace stoa
