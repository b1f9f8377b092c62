//  412 │        ▂▅████▆
//      │   ▁▃▅███████████▃▁
//    0 └──────────────────────
//       2012-03-01  2024-11-30
#include "cli/views/trend_view.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"

namespace stoa::cli {
namespace {

constexpr std::size_t chart_rows = 10;
constexpr std::size_t widest_chart = 120;
constexpr std::size_t largest_steps = 5;

/// Returns the highest count that stood during each column. Time goes by committer dates, and never back.
std::vector<std::uint64_t> columns_of(std::span<const git::MatchCount> counts, git::CommitId end,
                                      std::size_t width, const git::Graph& graph) {
  const auto start = static_cast<double>(graph.time(counts.front().commit));
  const double duration =
      static_cast<double>(std::max(graph.time(end), graph.time(counts.back().commit))) - start;
  std::vector<std::uint64_t> columns;
  std::uint64_t standing = 0;
  for (const git::MatchCount& count : counts) {
    const double share =
        duration > 0 ? (static_cast<double>(graph.time(count.commit)) - start) / duration : 0;
    const auto column =
        static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * static_cast<double>(width - 1));
    columns.resize(std::max(columns.size(), column + 1), standing);
    standing = count.matches;
    columns.back() = std::max(columns.back(), standing);
  }
  columns.resize(width, standing);
  return columns;
}

std::string chart_of(std::span<const git::MatchCount> counts, git::CommitId end,
                     const Appearance& appearance) {
  constexpr std::array<std::string_view, 9> eighths = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  const git::Graph& graph = appearance.index().snapshot().state.graph();
  const Palette& palette = appearance.palette();
  const std::uint64_t top =
      std::max<std::uint64_t>(1, std::ranges::max(counts, {}, &git::MatchCount::matches).matches);
  const std::size_t margin = grouped(top).size();
  const std::size_t width = std::min(appearance.width() - margin - 2, widest_chart);
  const std::vector<std::uint64_t> columns = columns_of(counts, end, width, graph);
  std::string text;
  for (std::size_t row = chart_rows; row > 0; --row) {
    std::string bars;
    for (const std::uint64_t count : columns) {
      const std::uint64_t height = (count * chart_rows * 8 + top - 1) / top;
      const std::uint64_t part =
          std::min<std::uint64_t>(height - std::min<std::uint64_t>(height, (row - 1) * 8), 8);
      bars += appearance.glyph(eighths.at(part), part == 0 ? " " : part < 4 ? "." : "#");
    }
    text += right_aligned(row == chart_rows ? grouped(top) : "", margin) + ' ' +
            palette.faint(appearance.glyph("│", "|")) +
            palette.separator(bars.substr(0, bars.find_last_not_of(' ') + 1)) + '\n';
  }
  std::string axis(appearance.glyph("└", "+"));
  for (std::size_t column = 0; column < width; ++column) axis += appearance.glyph("─", "-");
  const auto day = [&](git::CommitId commit) { return day_of({.time = graph.time(commit)}); };
  return text + right_aligned("0", margin) + ' ' + palette.faint(axis) + '\n' + std::string(margin + 2, ' ') +
         day(counts.front().commit) + right_aligned(day(end), width - 10) + '\n';
}

}  // namespace

std::string trend_view(std::span<const git::MatchCount> counts, std::uint64_t matches_before,
                       git::CommitId end, const Appearance& appearance) {
  const auto step_of = [&](std::size_t index) {
    return static_cast<std::int64_t>(counts[index].matches -
                                     (index > 0 ? counts[index - 1].matches : matches_before));
  };
  std::vector<std::size_t> steps(counts.size());
  for (std::size_t index = 0; index < steps.size(); ++index) steps[index] = index;
  std::ranges::stable_sort(steps, std::greater<>(),
                           [&](std::size_t index) { return std::abs(step_of(index)); });
  steps.resize(std::min(steps.size(), largest_steps));
  std::ranges::sort(steps);

  const Palette& palette = appearance.palette();
  std::string text = chart_of(counts, end, appearance) + '\n' + counted(counts.back().matches, "match") +
                     " in " + counted(counts.back().files, "file") + " after " +
                     counted(counts.size(), "change") +
                     (counts.size() > steps.size() ? ". The largest:\n" : ":\n");
  for (const std::size_t index : steps) {
    const std::int64_t step = step_of(index);
    const std::string size = (step < 0 ? "-" : "+") + grouped(static_cast<std::uint64_t>(std::abs(step)));
    text += (step < 0 ? palette.removed : palette.added)(right_aligned(size, 8)) + ' ' +
            commit_line(counts[index].commit, appearance.width() - 9, appearance) + '\n';
  }
  return text;
}

}  // namespace stoa::cli
