#pragma once

#include "cli/options/options.hpp"
#include "gitbridge/repo/repository.hpp"
#include "gitbridge/scope/query.hpp"

namespace stoa::cli {

/// The operands that are left once the snippet is taken.
struct Operands {
  /// In order, with the options that name revisions, such as --branches and --not, in their places.
  Words revisions;
  Words pathspecs;
  std::optional<std::size_t> no_walk;  ///< As in git::Scope.
  Words lost;                          ///< The commits that --lost has put before the revisions.
  std::uint64_t broken = 0;            ///< As in git::LostCommits.
};

/// Sorts the operands into revisions and pathspecs, and adds the lost commits if they are wanted. Without
/// `--`, the pathspecs start at the first operand that looks like one and is no revision, as in git. Throws
/// Error (usage or bad_revision).
Operands operands_of(const Command& command, const ScopeOptions& options, const git::Repository& repository);

/// Returns the commits and paths that the options ask for.
git::Scope scope_of(const ScopeOptions& options, const Operands& operands);

/// Returns the operands for a submodule: no revisions, as those are the superproject's, and the paths that
/// the superproject was asked about.
Operands operands_in_submodule(const ScopeOptions& options, Words pathspecs,
                               const git::Repository& repository);

}  // namespace stoa::cli
