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

/// Without `--`, the pathspecs start at the first operand that looks like one and is no revision, as in git.
Operands operands_of(const Command& command, const ScopeOptions& options, const git::Repository& repository);

/// The commits and paths that the options of grep or trace ask for.
git::Scope scope_of(const ScopeOptions& options, const Operands& operands);

/// Of a submodule: its whole history under the filters, at the paths that the superproject was asked about.
Operands operands_in_submodule(const ScopeOptions& options, Words pathspecs,
                               const git::Repository& repository);

}  // namespace stoa::cli
