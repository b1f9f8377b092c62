#pragma once

#include <cstdint>
#include <optional>

#include "gitbridge/search/results.hpp"

namespace stoa::cli {

/// Passes on only the rows of each file's first matching lines, as --max-count asks.
class FirstLines final : public git::RowSink {
 public:
  /// `lines` is at least 1. The sink must outlive it.
  FirstLines(git::RowSink& sink, std::uint64_t lines) : sink_(&sink), lines_(lines) {}

  Need need() const override { return sink_->need(); }
  std::uint64_t most_rows() const override { return sink_->most_rows(); }

  // A file that comes again, for another commit, is cut already.
  bool take(git::CommitId commit, git::FileMatches& file) override {
    if (commit != commit_ || file.path_id != path_) {
      commit_ = commit;
      path_ = file.path_id;
      seen_ = 0;
      last_line_ = 0;
    }
    std::size_t kept = 0;
    for (const git::Occurrence& occurrence : file.occurrences) {
      if (occurrence.line != last_line_) ++seen_;
      last_line_ = occurrence.line;
      if (seen_ > lines_) break;
      ++kept;
    }
    file.occurrences.resize(kept);
    if (file.matching_lines > lines_) file.matching_lines = static_cast<std::uint32_t>(lines_);
    return kept == 0 || sink_->take(commit, file);
  }

 private:
  git::RowSink* sink_;
  std::uint64_t lines_;
  // These two name the file in hand, which may come in several parts.
  std::optional<git::CommitId> commit_;
  git::PathId path_{};
  std::uint64_t seen_ = 0;
  std::uint32_t last_line_ = 0;
};

}  // namespace stoa::cli
