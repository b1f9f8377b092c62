// All refs as git listed them once, and what their files were then. Git takes a second to list a hundred
// thousand refs. While the packed ones stay as they are, it need only be asked about the loose files that
// have changed since.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "gitbridge/history/history.hpp"
#include "gitbridge/repo/refs.hpp"
#include "gitbridge/repo/stamp.hpp"

namespace stoa::git {

struct NamedCommit {
  std::string name;
  CommitId commit = no_commit;

  bool operator==(const NamedCommit&) const = default;
};

class RefTable {
 public:
  /// `tips` are what git starts from. Unless they follow from the refs and the HEADs, the table will fit no
  /// files.
  static std::string write(std::span<const Ref> refs, const RefFiles& files, std::span<const CommitId> tips,
                           const History& history);

  explicit RefTable(std::unique_ptr<const CheckedFile> file);

  const CheckedFile& file() const { return *file_; }

  /// The names of the refs that may have changed. Nothing if any may have, or one that led to no commit.
  std::optional<std::set<std::string>> changed_in(const RefFiles& now) const;

  /// The commits of all refs and then of the detached HEADs, each once. `changed` is sorted, and a ref
  /// without a commit in it is gone. Nothing if the history lacks one.
  std::optional<std::vector<CommitId>> tips(std::span<const Ref> changed, const RefFiles& now,
                                            const History& history) const;

  /// The refs whose names start with `prefix` and that lead to commits, in git's order. `changed` is as
  /// above.
  std::vector<NamedCommit> list(std::string_view prefix, std::span<const NamedCommit> changed) const;

 private:
  std::unique_ptr<const CheckedFile> file_;
  std::uint64_t frame_ = unknown_stamp;
  Section loose_;
  NameTable names_;
  Column<CommitId> commits_;
};

}  // namespace stoa::git
