#include "cli/output/row_printer.hpp"

#include <algorithm>

namespace stoa::cli {
namespace {

/// Past this, a file's rows are printed as they are made, and made again for each commit. A one-letter
/// snippet in a minified file would otherwise keep gigabytes.
constexpr std::size_t most_rendered_bytes = std::size_t{16} << 20;

}  // namespace

bool RowPrinter::take(git::CommitId commit, git::FileMatches& file) {
  const std::size_t offered = format_->rows_in(file);
  const std::size_t rows = std::min<std::uint64_t>(offered, limit_ - totals_.matches);
  totals_.truncated = rows < offered;
  if (rows == 0) return false;

  const bool new_commit = commit != commit_;
  if (new_commit) {
    commit_ = commit;
    ++totals_.commits;
    prefix_.clear();
    format_->begin_commit(commit, prefix_);
  }
  file_ = &file;
  // A file keeps its rows for its next commit, unless the limit has cut them short.
  keep_rendered_ = !totals_.truncated;
  const bool fresh = file.rendered_ends.empty() || totals_.truncated;
  if (fresh) {
    forget_rendered();
    format_->render(file, rows, *this);
  }
  print_rendered();
  if (!keep_rendered_) {
    forget_rendered();
    file.rendered.shrink_to_fit();
  }
  totals_.matches += rows;
  if (new_commit || fresh) output_->flush_if_due();
  return !totals_.truncated;
}

void RowPrinter::end_row() {
  file_->rendered_ends.push_back(static_cast<std::uint32_t>(file_->rendered.size()));
  if (file_->rendered.size() < most_rendered_bytes) return;
  print_rendered();
  forget_rendered();
  keep_rendered_ = false;
}

void RowPrinter::print_rendered() {
  std::uint32_t start = 0;
  for (const std::uint32_t end : file_->rendered_ends) {
    if (end != start) {
      output_->append(prefix_);
      output_->append({file_->rendered.data() + start, end - start});
      printed_ = true;
    } else if (printed_) {
      output_->append("--\n");
    }
    start = end;
  }
}

void RowPrinter::forget_rendered() {
  file_->rendered.clear();
  file_->rendered_ends.clear();
}

}  // namespace stoa::cli
