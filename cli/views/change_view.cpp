#include "cli/views/change_view.hpp"

#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"
#include "cli/views/excerpt.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::cli {

void ChangeView::begin_commit(git::CommitId commit, std::string& prefix) {
  output_->append(commit_line(commit, appearance_->width(), *appearance_) + '\n');
  is_merge_ = appearance_->index().snapshot().state.graph().parents(commit).size() > 1;
  prefix = "  " + (added_ ? appearance_->palette().added("+") : appearance_->palette().removed("-")) + ' ';
}

void ChangeView::render(const git::FileMatches& file, std::size_t count, RowWriter& rows) {
  const Palette& palette = appearance_->palette();
  std::string path = appearance_->cut_start(appearance_->path(file.path), appearance_->width() / 2);
  // A merge has several parents, so the one that has the lines is named, as `git show` takes it.
  if (is_merge_ && file.parent != git::no_commit) path = appearance_->name_of(file.parent) + ':' + path;
  for (std::size_t next = 0; next < count; ++next) {
    const git::Occurrence& occurrence = file.occurrences[next];
    if (next > 0 && file.occurrences[next - 1].line == occurrence.line) continue;
    const std::string line = std::to_string(occurrence.line);
    rows.text() +=
        palette.path(path) + palette.separator(":") + palette.line(line) + palette.separator(":") + ' ' +
        highlighted(occurrence, appearance_->width() - width_of(path) - line.size() - 7, *appearance_) + '\n';
    rows.end_row();
  }
}

}  // namespace stoa::cli
