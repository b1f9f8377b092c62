// The right answer by brute force: every file of every commit, read through the git program alone.
#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/scratch_repo.hpp"

namespace stoa::test {

/// One occurrence, as `grep --json` reports it.
struct Row {
  std::string commit;
  std::string path;
  std::size_t offset = 0;
  std::size_t length = 0;
  std::size_t line = 0;

  auto operator<=>(const Row&) const = default;
};
std::ostream& operator<<(std::ostream& stream, const Row& row);
using Rows = std::vector<Row>;

struct Hit {
  std::size_t offset = 0;
  std::size_t length = 0;
};
/// Gives all matches in a whole file.
using Finder = std::function<std::vector<Hit>(std::string_view content)>;

/// Every occurrence, overlapping ones too. A line break matches LF or CRLF, and none starts inside a CRLF.
Finder literal(std::string_view snippet);

/// The files of some commits, read once. Those that are binary or absent from the repository are left out.
class Oracle {
 public:
  /// `revisions` are any arguments of `git rev-list`.
  explicit Oracle(const ScratchRepo& repo, const Arguments& revisions = {"--all"});

  /// Sorted.
  Rows rows(const Finder& find) const;
  Rows rows(std::string_view snippet) const { return rows(literal(snippet)); }

 private:
  struct Blob {
    std::string content;
    std::vector<Row> places;  ///< Only their commits and paths are set.
  };
  std::vector<Blob> blobs_;
};

/// The sorted match records in the output of `grep --json`.
Rows rows_in(std::string_view json_lines);
/// The sorted rows of `grep --json ARGUMENTS`. Throws unless its exit status agrees with them.
Rows grep_rows(const ScratchRepo& repo, const Arguments& arguments, const Launch& launch = {});
/// Empty if both sorted lists are equal, else a short account: `CHECK(difference(got, want) == "")`.
std::string difference(const Rows& got, const Rows& want);

}  // namespace stoa::test
