// Tells without running git that nothing has changed. A stamp hashes every file, and every variable, on which
// an answer of git depends. An unequal stamp only means that git must be asked. Where git depends on
// something that is not understood here, the stamp is unknown, and fits nothing.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

constexpr std::uint64_t unknown_stamp = 0;
/// Returns whether a stored stamp shows that nothing has changed.
inline bool fits(std::uint64_t stored, std::uint64_t now) { return stored != unknown_stamp && stored == now; }

/// Returns a stamp of the files and variables that `config` was read from.
std::uint64_t settings_stamp(const Repository& repository, const Config& config);

/// Returns a stamp of all refs and HEADs, in files or reftables, and of grafts and the shallow boundary.
///
/// There can be thousands of loose refs, and megabytes of packed ones. A file whose inode last changed before
/// `settled`, in seconds since 1970, is hashed by that change time, which no program can set back, in place
/// of its content. A stamp can be compared only with one of the same `settled`.
std::uint64_t refs_stamp(const Repository& repository, std::int64_t settled);

/// Returns a time so long ago that any later change to a file gives it another change time, even with coarse
/// clocks.
std::int64_t settled_time();

/// The files of the refs, in enough detail to tell which refs git must be asked about.
struct RefFiles {
  /// A stamp of all that bears on more refs than one, such as the packed refs, grafts and variables.
  std::uint64_t frame = unknown_stamp;
  std::map<std::string, std::uint64_t> loose;  ///< A hash of each file under refs/, by its name.
  std::vector<std::string> symbolic;           ///< Those of them that name another ref.
  std::vector<ObjectId> detached_heads;        ///< Of all worktrees, in git's order.
};
/// Reads the files of the refs. The frame is unknown if they are not stored in a way that is understood here.
RefFiles read_ref_files(const Repository& repository);

/// Returns a stamp that changes when objects arrive, in this repository or its alternates.
std::uint64_t objects_stamp(const Repository& repository);

/// Tells cheaply which absent objects cannot have come since a stamp was taken.
class Arrivals {
 public:
  Arrivals(const Repository& repository, std::uint64_t stamp_then, std::uint64_t stamp_now);

  /// Returns false only if the object cannot have come.
  bool may_include(const ObjectId& id) const { return has_new_packs_ || loose_.contains(id); }

 private:
  bool has_new_packs_;
  std::set<ObjectId> loose_;
};

}  // namespace stoa::git
