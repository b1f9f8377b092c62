// A row is its commit's prefix and a rest that is the same in every commit that holds the file. The rest is
// formatted once, so that printing a row costs two copies.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cli/output/output.hpp"
#include "gitbridge/search/results.hpp"

namespace stoa::cli {

/// What an answer has reported.
struct Totals {
  std::uint64_t matches = 0;
  std::uint64_t commits = 0;
  bool truncated = false;               ///< --limit held something back.
  std::optional<std::uint64_t> listed;  ///< What counts against the limit, if that is not the matches.
};

/// Where a format puts the rows of one file.
class RowWriter {
 public:
  /// Returns the string to which the row is to be appended.
  virtual std::string& text() = 0;
  /// Ends the row. An empty one stands for the line between groups of context.
  virtual void end_row() = 0;

 protected:
  ~RowWriter() = default;
};

class RowFormat {
 public:
  virtual ~RowFormat() = default;

  /// Sets what each of the commit's rows starts with. It may print what must come before them.
  virtual void begin_commit(git::CommitId commit, std::string& prefix) = 0;
  virtual git::RowSink::Need need() const = 0;
  /// Returns how many rows the file gives, without those of context.
  virtual std::size_t rows_in(const git::FileMatches& file) const { return file.occurrences.size(); }
  /// Writes the rest of each of the file's first `count` rows.
  virtual void render(const git::FileMatches& file, std::size_t count, RowWriter& rows) = 0;
};

class RowPrinter final : public git::RowSink, private RowWriter {
 public:
  /// The format and the output must outlive it.
  RowPrinter(RowFormat& format, Output& output, std::uint64_t limit)
      : format_(&format), output_(&output), limit_(limit) {}

  Need need() const override { return format_->need(); }
  std::uint64_t most_rows() const override { return limit_; }
  bool take(git::CommitId commit, git::FileMatches& file) override;
  /// Returns what has been printed. Its `matches` counts rows.
  const Totals& totals() const { return totals_; }

 private:
  std::string& text() override { return file_->rendered; }
  void end_row() override;
  void print_rendered();
  void forget_rendered();

  RowFormat* format_;
  Output* output_;
  std::uint64_t limit_;
  Totals totals_;
  std::optional<git::CommitId> commit_;
  std::string prefix_;
  git::FileMatches* file_ = nullptr;  ///< During take().
  bool keep_rendered_ = true;
  bool printed_ = false;
};

}  // namespace stoa::cli
