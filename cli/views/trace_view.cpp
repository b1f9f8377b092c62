// 1a2b3c4d src/old.c:12   1 │ a line that one stretch holds
// 1a2b3c4d src/old.c:13 ~ 2 │ a line of which it holds a part
//                         3 │ a line that was not found
#include "cli/views/trace_view.hpp"

#include <algorithm>
#include <map>
#include <vector>

#include "base/utf8.hpp"
#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"

namespace stoa::cli {
namespace {

/// A stretch often runs a few bytes into the next line by chance. To be that line's origin it must hold this
/// much of it, or half of it, or lie wholly within it.
constexpr std::size_t telling_bytes = 20;

struct TracedLine {
  std::size_t start = 0;
  std::string_view text;                       ///< Without its line end.
  const git::TracedStretch* origin = nullptr;  ///< The stretch that holds the most of it.
  std::size_t held = 0;
  std::size_t origin_line = 0;

  /// What counts of a line, as offsets in the whole text: all between its indentation and trailing space,
  /// or else its line break.
  std::pair<std::size_t, std::size_t> core() const {
    const std::size_t first = text.find_first_not_of(" \t");
    if (first == std::string_view::npos) return {start + text.size(), start + text.size() + 1};
    return {start + first, start + text.find_last_not_of(" \t") + 1};
  }
  bool whole() const { return held == core().second - core().first; }
};

std::vector<TracedLine> lines_of(std::string_view text) {
  std::vector<TracedLine> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::string_view line = text.substr(start, text.find('\n', start) - start);
    lines.push_back({start, line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0))});
    start += line.size() + 1;
  }
  return lines;
}

void find_origins(std::vector<TracedLine>& lines, std::span<const git::TracedStretch> stretches) {
  for (const git::TracedStretch& stretch : stretches) {
    const std::size_t start = stretch.query_offset;
    const std::size_t end = start + stretch.length;
    auto line = std::ranges::upper_bound(lines, start, {}, &TracedLine::start) - 1;
    for (std::size_t number = stretch.line; line != lines.end() && line->start < end; ++line, ++number) {
      const auto [first, last] = line->core();
      if (end <= first || last <= start) continue;
      const std::size_t held = std::min(end, last) - std::max(start, first);
      if (held < std::min({telling_bytes, (last - first + 1) / 2, end - start})) continue;
      if (held > line->held || (held == line->held && stretch.length > line->origin->length)) {
        *line = {line->start, line->text, &stretch, held, number};
      }
    }
  }
}

/// The line within `width` columns. What its origin does not hold is faint.
std::string shaded(const TracedLine& line, std::size_t width, const Appearance& appearance) {
  const auto boundary = [&](std::size_t offset) {
    std::size_t at = std::clamp(offset, line.start, line.start + line.text.size()) - line.start;
    while (at > 0 && at < line.text.size() && utf8::is_continuation(line.text[at])) --at;
    return at;
  };
  const std::size_t first = line.origin != nullptr ? boundary(line.origin->query_offset) : 0;
  const std::size_t last =
      line.origin != nullptr ? boundary(line.origin->query_offset + line.origin->length) : 0;
  const auto next = [&](std::string_view part) {
    std::string shown = appearance.cut(appearance.flat(part), width);
    width -= width_of(shown);
    return shown;
  };
  std::string text = appearance.palette().faint(next(line.text.substr(0, first)));
  text += next(line.text.substr(first, last - first));
  return text + appearance.palette().faint(next(line.text.substr(last)));
}

void print_lines(const std::vector<TracedLine>& lines, const Appearance& appearance, Output& output) {
  const Palette& palette = appearance.palette();
  const auto location_of = [&](const TracedLine& line) {
    return appearance.cut_start(appearance.path(line.origin->path) + ':' + std::to_string(line.origin_line),
                                appearance.width() / 4);
  };
  std::size_t name_width = 0;
  std::size_t location_width = 0;
  for (const TracedLine& line : lines) {
    if (line.origin == nullptr) continue;
    name_width = appearance.name_of(line.origin->commit).size();
    location_width = std::max(location_width, width_of(location_of(line)));
  }
  const std::size_t origin_width = name_width + location_width + 3;
  const std::size_t number_width = std::to_string(lines.size()).size();
  const std::size_t room =
      appearance.width() - std::min(appearance.width() - 1, origin_width + number_width + 4);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const TracedLine& line = lines[k];
    std::string margin(origin_width, ' ');
    if (line.origin != nullptr) {
      margin = palette.commit(appearance.name_of(line.origin->commit)) + ' ' +
               palette.path(padded(location_of(line), location_width)) + (line.whole() ? "  " : " ~");
    }
    output.append(margin + ' ' + palette.line(right_aligned(std::to_string(k + 1), number_width)) + ' ' +
                  palette.separator(appearance.glyph("│", "|")) + ' ' + shaded(line, room, appearance) +
                  '\n');
  }
}

/// Oldest first.
void print_commits(const std::vector<TracedLine>& lines, const Appearance& appearance, Output& output) {
  std::map<git::CommitId, std::int64_t> times;
  for (const TracedLine& line : lines) {
    if (line.origin == nullptr || times.contains(line.origin->commit)) continue;
    times[line.origin->commit] = appearance.index().describe(line.origin->commit).time;
  }
  std::multimap<std::int64_t, git::CommitId> by_time;
  for (const auto& [commit, time] : times) by_time.emplace(time, commit);
  for (const auto& [time, commit] : by_time)
    output.append(commit_line(commit, appearance.width(), appearance) + '\n');
}

}  // namespace

std::uint64_t bytes_covered(std::span<const git::TracedStretch> stretches) {
  std::uint64_t covered = 0;
  std::uint32_t reached = 0;
  for (const git::TracedStretch& stretch : stretches) {
    const std::uint32_t end = std::max(reached, stretch.query_offset + stretch.length);
    covered += end - std::max(reached, stretch.query_offset);
    reached = end;
  }
  return covered;
}

void print_trace_view(std::string_view text, std::span<const git::TracedStretch> stretches,
                      const Appearance& appearance, Output& output) {
  std::vector<TracedLine> lines = lines_of(text);
  find_origins(lines, stretches);
  print_lines(lines, appearance, output);
  output.append("\n");
  print_commits(lines, appearance, output);
  const std::uint64_t found = bytes_covered(stretches);
  output.append("\nFound " + percentage(found, text.size()) + " of the text: " + grouped(found) + " of " +
                counted(text.size(), "byte") + ", in " + counted(stretches.size(), "stretch") + ".\n");
  if (std::ranges::any_of(lines,
                          [](const TracedLine& line) { return line.origin != nullptr && !line.whole(); })) {
    output.append(appearance.palette().faint("~ marks a line of which that commit holds only a part.") +
                  '\n');
  }
}

}  // namespace stoa::cli
