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

using git::TracedLine;

git::CommitId commit_of(const TracedLine& line) {
  return line.birth ? line.birth->commit : line.origin->commit;
}

/// Returns the line cut to `width` columns. What its origin does not hold is faint.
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
    return appearance.cut_start(appearance.path(line.birth ? line.birth->path : line.origin->path) + ':' +
                                    std::to_string(line.birth ? line.birth->text.line : line.origin_line),
                                appearance.width() / 4);
  };
  std::size_t name_width = 0;
  std::size_t location_width = 0;
  for (const TracedLine& line : lines) {
    if (line.origin == nullptr) continue;
    name_width = appearance.name_of(line.origin->commit).size();
    location_width = std::max(location_width, width_of(location_of(line)));
  }
  // A space follows the id, and the mark of a partial line takes two columns.
  const std::size_t origin_width = name_width + location_width + 3;
  const std::size_t number_width = std::to_string(lines.size()).size();
  const std::size_t room =
      appearance.width() - std::min(appearance.width() - 1, origin_width + number_width + 4);
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const TracedLine& line = lines[k];
    std::string margin(origin_width, ' ');
    if (line.origin != nullptr) {
      margin = palette.commit(appearance.name_of(commit_of(line))) + ' ' +
               palette.path(padded(location_of(line), location_width)) + (line.whole() ? "  " : " ~");
    }
    output.append(margin + ' ' + palette.line(right_aligned(std::to_string(k + 1), number_width)) + ' ' +
                  palette.separator(appearance.glyph("│", "|")) + ' ' + shaded(line, room, appearance) +
                  '\n');
  }
}

/// Prints each commit that the margin names, oldest first.
void print_commits(const std::vector<TracedLine>& lines, const Appearance& appearance, Output& output) {
  std::map<git::CommitId, std::int64_t> times;
  for (const TracedLine& line : lines) {
    if (line.origin == nullptr || times.contains(commit_of(line))) continue;
    times[commit_of(line)] = appearance.index().describe(commit_of(line)).time;
  }
  std::multimap<std::int64_t, git::CommitId> by_time;
  for (const auto& [commit, time] : times) by_time.emplace(time, commit);
  for (const auto& [time, commit] : by_time)
    output.append(commit_line(commit, appearance.width(), appearance) + '\n');
}

}  // namespace

std::uint64_t bytes_covered(std::span<const git::TracedStretch> stretches) {
  std::uint64_t covered = 0;
  std::uint32_t covered_end = 0;
  for (const git::TracedStretch& stretch : stretches) {
    const std::uint32_t end = std::max(covered_end, stretch.query_offset + stretch.length);
    covered += end - std::max(covered_end, stretch.query_offset);
    covered_end = end;
  }
  return covered;
}

void print_trace_view(std::string_view text, std::span<const git::TracedStretch> stretches,
                      const std::vector<TracedLine>& lines, const Appearance& appearance, Output& output) {
  print_lines(lines, appearance, output);
  output.append("\n");
  print_commits(lines, appearance, output);
  const std::uint64_t found = bytes_covered(stretches);
  output.append("\nFound " + percentage(found, text.size()) + " of the text: " + grouped(found) + " of " +
                counted(text.size(), "byte") + ", in " + counted(stretches.size(), "stretch") + ".\n");
  if (std::ranges::any_of(lines,
                          [](const TracedLine& line) { return line.origin != nullptr && !line.whole(); })) {
    output.append(appearance.palette().faint("~ marks a line of which only a part was found.") + '\n');
  }
}

}  // namespace stoa::cli
