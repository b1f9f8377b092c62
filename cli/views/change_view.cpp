#include "cli/views/change_view.hpp"

#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"
#include "cli/views/excerpt.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::cli {

std::string ChangeView::sign() const {
  return added_ ? appearance_->palette().added("+") : appearance_->palette().removed("-");
}

void ChangeView::begin_commit(git::CommitId commit, std::string& prefix) {
  output_->append(commit_line(commit, appearance_->width(), *appearance_) + '\n');
  is_merge_ = appearance_->index().snapshot().state.graph().parents(commit).size() > 1;
  prefix = context_.wanted() ? "  " : "  " + sign() + ' ';
}

void ChangeView::render(const git::FileMatches& file, std::size_t count, RowWriter& rows) {
  const Palette& palette = appearance_->palette();
  std::string path = appearance_->cut_start(appearance_->path(file.path), appearance_->width() / 2);
  // A merge has several parents, so the one that has the lines is named, as `git show` takes it.
  if (is_merge_ && file.parent != git::no_commit) path = appearance_->name_of(file.parent) + ':' + path;
  if (context_.wanted()) {
    rows.text() += palette.path(path) + '\n';
    rows.end_row();
    return render_with_context(file, count, rows);
  }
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

void ChangeView::render_with_context(const git::FileMatches& file, std::size_t count, RowWriter& rows) const {
  const Palette& palette = appearance_->palette();
  const FileContext context(*search_, file.blob, file.path_id, file.path, context_);
  const std::size_t room = appearance_->width() - excerpt_gutter - 3;
  std::size_t last_line = 0;
  const auto write = [&](const std::string& mark, std::size_t line, const std::string& text) {
    if (std::exchange(last_line, line) == line) return;
    rows.text() +=
        mark + palette.line(right_aligned(std::to_string(line), excerpt_gutter - 2)) + "  " + text + '\n';
    rows.end_row();
  };
  context.show(
      std::span(file.occurrences).first(count),
      [&](const git::Occurrence& match) {
        write(sign(), match.line, highlighted(match, /*indentation=*/0, room, *appearance_));
      },
      [&](std::size_t index) {
        write(" ", index + 1, appearance_->cut(appearance_->flat(context.lines()[index].text), room));
      },
      [&] {
        if (last_line == 0) return;
        rows.text() += palette.separator("--") + '\n';
        rows.end_row();
      });
}

}  // namespace stoa::cli
