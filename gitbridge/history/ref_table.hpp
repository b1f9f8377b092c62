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

/// A ref and the commit that it leads to, which is `no_commit` if it is gone or leads to none.
struct NamedCommit {
  std::string name;
  CommitId commit = no_commit;

  bool operator==(const NamedCommit&) const = default;
};

/// The stored table. Several threads may read it at once.
class RefTable {
 public:
  /// Returns the bytes of a table of all refs, whose commits `history` should hold. `tips` are the commits
  /// that git starts from. If they do not follow from the refs and the detached HEADs, the table is marked so
  /// that changed_in() never trusts it.
  static std::string write(std::span<const Ref> refs, const RefFiles& files, std::span<const CommitId> tips,
                           const History& history);

  explicit RefTable(std::unique_ptr<const CheckedFile> file);

  const CheckedFile& file() const { return *file_; }

  /// Returns the names of the refs that may have changed since the table was written. Returns nothing if git
  /// must list all refs: when something that bears on several has changed, or a ref that led to no commit.
  std::optional<std::set<std::string>> changed_in(const RefFiles& now) const;

  /// Returns the commits of all refs and then those of the detached HEADs, each once, or nothing if the
  /// history lacks one. `changed` overrides the table. It must be sorted by name, and a ref without a commit
  /// in it is gone.
  std::optional<std::vector<CommitId>> tips(std::span<const Ref> changed, const RefFiles& now,
                                            const History& history) const;

  /// Returns the refs whose names start with `prefix` and that lead to commits, in git's order. `changed`
  /// overrides the table, as for tips().
  std::vector<NamedCommit> list(std::string_view prefix, std::span<const NamedCommit> changed) const;

 private:
  std::unique_ptr<const CheckedFile> file_;
  std::uint64_t frame_ = unknown_stamp;  // RefFiles::frame as it was when the table was written.
  Section loose_;                        // The name and the hash of each loose ref's file at that time.
  NameTable names_;
  Column<CommitId> commits_;  // Each name has one, which may be `no_commit`.
};

}  // namespace stoa::git
