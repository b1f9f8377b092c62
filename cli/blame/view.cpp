// 1a2b3c4d 2019-03-01 An Author: Add the check (#12)
// 120 │ if (needle(x)) {
// 121 │   return 1;
#include <algorithm>
#include <unordered_map>

#include "base/sorting.hpp"
#include "base/strings.hpp"
#include "cli/blame/forms.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"

namespace stoa::cli {
namespace {

/// Returns, for each commit, its place among the colours of ages. They go by order and not by time, so that a
/// wrong date spoils nothing.
std::unordered_map<git::CommitId, std::size_t> ages_of(const BlamedFile& file, const Appearance& appearance) {
  std::vector<git::CommitId> commits;
  for (const BlamedLines& group : file.groups) {
    if (group.is_committed()) commits.push_back(group.origin.commit);
  }
  sort_distinct(commits);
  std::vector<std::pair<std::int64_t, git::CommitId>> dated;
  dated.reserve(commits.size());
  for (const git::CommitId commit : commits)
    dated.emplace_back(appearance.index().describe(commit).time, commit);
  std::ranges::sort(dated, std::greater<>());
  std::unordered_map<git::CommitId, std::size_t> ages = {{git::no_commit, 0}};
  for (std::size_t next = 0; next < dated.size(); ++next)
    ages[dated[next].second] = next * appearance.palette().ages.size() / dated.size();
  return ages;
}

}  // namespace

void print_blame_view(const BlamedFile& file, const Appearance& appearance, Output& output) {
  if (file.groups.empty()) return;
  const Palette& palette = appearance.palette();
  const std::unordered_map<git::CommitId, std::size_t> ages = ages_of(file, appearance);
  const std::size_t number_width =
      std::to_string(file.groups.back().first + file.groups.back().origin.count).size();
  std::optional<git::CommitId> heading;
  for (const BlamedLines& group : file.groups) {
    const Color& color = palette.ages.at(ages.at(group.origin.commit));
    for (std::uint32_t line = group.first; line < group.first + group.origin.count; ++line) {
      // A blank line gets no heading of its own, and so no bar that would claim it for the one above.
      const bool is_claimed = heading == group.origin.commit || file.lines.key(line) != git::blank_key;
      if (is_claimed && std::exchange(heading, group.origin.commit) != group.origin.commit)
        output.append((group.is_committed() ? commit_line(group.origin.commit, appearance.width(), appearance)
                                            : palette.removed("not committed")) +
                      '\n');
      std::string row = color(right_aligned(std::to_string(line + 1), number_width) +
                              (is_claimed ? ' ' + std::string(appearance.glyph("│", "|")) : ""));
      const std::string text = appearance.flat(git::to_utf8(without_return(file.lines.line(line))));
      if (is_claimed && !text.empty())
        row += ' ' + appearance.cut(text, appearance.width() - number_width - 3);
      output.append(row + '\n');
    }
  }
}

}  // namespace stoa::cli
