#include "gitbridge/trace/traced_lines.hpp"

#include <algorithm>

#include "base/workers.hpp"
#include "gitbridge/blame/blame.hpp"
#include "gitbridge/lineage/tracker.hpp"

namespace stoa::git {
namespace {

/// A stretch often runs a few bytes into the next line by chance. To be that line's origin it must hold this
/// much of it, or half of it, or lie wholly within it.
constexpr std::size_t telling_bytes = 20;

}  // namespace

TracedLine::Core TracedLine::core() const {
  if (is_blank()) return {start + text.size(), start + text.size() + 1};
  return {start + text.find_first_not_of(" \t"), start + text.find_last_not_of(" \t") + 1};
}

std::vector<TracedLine> traced_lines(std::string_view text, std::span<const TracedStretch> stretches) {
  std::vector<TracedLine> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    lines.push_back({start, line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0))});
    start += line.size() + 1;
  }
  for (const TracedStretch& stretch : stretches) {
    const std::size_t start = stretch.query_offset;
    const std::size_t end = start + stretch.length;
    auto line = std::ranges::upper_bound(lines, start, {}, &TracedLine::start) - 1;
    for (std::uint32_t number = 0; line != lines.end() && line->start < end; ++line, ++number) {
      const auto [first, last] = line->core();
      if (end <= first || last <= start) continue;
      const std::size_t held = std::min(end, last) - std::max(start, first);
      if (held < std::min({telling_bytes, (last - first + 1) / 2, end - start})) continue;
      if (held > line->held || (held == line->held && stretch.length > line->origin->length)) {
        *line = {line->start, line->text, &stretch, held,
                 stretch.lines.empty() ? stretch.line + number : stretch.lines.at(number)};
      }
    }
  }
  return lines;
}

void find_births(const ScopedSnapshot& scoped, std::vector<TracedLine>& lines) {
  Tracker tracker(scoped);
  std::vector<LinePlace> places;
  for (TracedLine& line : lines) {
    if (line.is_blank()) line.origin = nullptr;
    if (line.origin == nullptr) continue;
    const std::optional<LinePlace> file = tracker.file_in(line.origin->commit, line.origin->path);
    if (!file) throw_damaged("a file's changes do not add up");
    places.push_back({file->commit, file->path, file->blob, line.origin_line - 1});
  }
  const std::vector<LinePlace> births = blame(tracker, places, {.to_birth = true, .threads = usable_cores()});
  auto birth = births.begin();
  for (TracedLine& line : lines) {
    if (line.origin == nullptr) continue;
    line.birth = {birth->commit, std::string(scoped.snapshot().history.name_of(birth->path)), birth->path,
                  birth->blob, tracker.reader().show(*birth)};
    ++birth;
  }
}

}  // namespace stoa::git
