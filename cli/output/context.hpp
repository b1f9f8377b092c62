// The lines around a match, for -A, -B, -C and -W.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "gitbridge/outline/definitions.hpp"
#include "gitbridge/query/search.hpp"

namespace stoa::cli {

struct Context {
  std::uint32_t before = 0;
  std::uint32_t after = 0;
  bool function = false;

  bool wanted() const { return before > 0 || after > 0 || function; }
};

/// The lines that lie directly before and after the one on which a match starts.
struct Surroundings {
  std::vector<git::TextLine> before;
  std::vector<git::TextLine> after;
};

/// Indexes into a blob's lines: [first, end).
struct LineRange {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// The lines of one file, for showing some around its matches. It reads nothing unless context is wanted.
class FileContext {
 public:
  /// If functions are wanted and the file's language is not known, the first such file is named on standard
  /// error.
  FileContext(git::Search& search, git::BlobId blob, git::PathId path, std::string_view name,
              Context context);

  const std::vector<git::TextLine>& lines() const { return lines_; }
  /// Returns the lines to show for an occurrence, its own among them. The context after it counts from the
  /// line on which it ends.
  LineRange lines_around(const git::Occurrence& occurrence) const;
  /// Returns copies of the same lines, without the one on which the occurrence starts.
  Surroundings surroundings_of(const git::Occurrence& occurrence) const;
  /// Calls the first with each occurrence, and the second with the index of each other line that is to be
  /// shown, in order. The third is called before each group of lines that follow each other.
  void show(std::span<const git::Occurrence> occurrences,
            const std::function<void(const git::Occurrence&)>& show_match,
            const std::function<void(std::size_t)>& show_line,
            const std::function<void()>& begin_group) const;

 private:
  Context context_;
  std::vector<git::TextLine> lines_;
  std::optional<git::Outline> outline_;
};

/// Returns the surroundings of each span's newest occurrence. They are empty unless context is wanted.
std::vector<Surroundings> surroundings_of(git::Search& search, std::span<const git::Span> spans,
                                          Context context);

}  // namespace stoa::cli
