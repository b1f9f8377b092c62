#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "gitbridge/repo/process.hpp"
#include "gitbridge/repo/repository.hpp"

namespace stoa::git {

/// Where git reads history differently from what the objects say.
struct Rewrites {
  std::map<ObjectId, ObjectId> replacements;         ///< Replace refs, with chains followed.
  std::map<ObjectId, std::vector<ObjectId>> grafts;  ///< Other parents; none at a shallow boundary.
  bool shallow = false;

  bool operator==(const Rewrites&) const = default;
};

/// What lies among the refs and adds nothing to the history.
struct OddRefs {
  std::uint64_t without_commit = 0;      ///< Refs to trees and blobs, directly or through tags.
  std::vector<std::string> stray_files;  ///< What git cannot read as a ref, such as refs/heads/desktop.ini.

  bool operator==(const OddRefs&) const = default;
};

struct Ref {
  std::string name;
  std::optional<ObjectId> commit;  ///< Nothing if it leads to none.
};

struct RefSurvey {
  std::vector<Ref> refs;  ///< In git's order, which is that of their bytes.
  Rewrites rewrites;
  OddRefs odd;
};

/// Looks at every ref. Throws Error (git) if one names an object that is missing.
RefSurvey survey_refs(const Repository& repository);

/// Returns those of the named refs that exist, in order. Returns nothing if any of them may be a replace ref
/// or an odd one, for which the caller needs survey_refs().
std::optional<std::vector<Ref>> look_up_refs(const std::set<std::string>& names);

struct Peeled {
  ObjectId id;
  std::string type;  ///< As git names it.
};

/// Returns for each object what it is, or what it leads to if it is a tag. An absent one has the type
/// "missing".
std::vector<Peeled> peel(const std::vector<ObjectId>& objects);

/// Returns the commits that `git log --all` starts from, in git's order.
std::vector<ObjectId> read_tips();
/// Returns the same for `git log --reflog`.
std::vector<ObjectId> read_reflog_tips();

/// Parses git's output of one id a line. Throws Error (git) for any other line.
std::vector<ObjectId> parse_ids(std::string_view lines);

/// These return where git looks for the shallow boundary, and for grafts. The files need not exist.
std::filesystem::path shallow_file(const Repository& repository);
std::filesystem::path graft_file(const Repository& repository);

}  // namespace stoa::git
