#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/checked_file.hpp"
#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {

/// Names the files that make up the index, and says what the repository looked like when it was current.
/// Replacing it is the one step that changes an index.
struct Manifest {
  /// Raise it with the first change to the layout of any file after a release, and add a golden index to
  /// fixtures/. An older index is read as it is, and the next update builds it anew.
  static constexpr std::uint32_t newest_format = 2;

  struct File {
    std::uint64_t number = 0;
    std::uint64_t identity = 0;
    bool operator==(const File&) const = default;
  };

  /// See repo/stamp.hpp.
  struct Stamps {
    std::uint64_t settings = 0;
    std::uint64_t refs = 0;
    std::int64_t settled = 0;   ///< What `refs` was taken with.
    std::uint64_t objects = 0;  ///< It counts only while some objects are missing.
    bool operator==(const Stamps&) const = default;
  };

  std::uint32_t format = newest_format;
  File state;         ///< Its recent layer.
  File frozen_state;  ///< Format 1 lacks these two.
  File refs;
  std::vector<NamedCommit> changed_refs;  ///< Since that table was written, sorted.
  std::vector<File> chunks;
  std::vector<File> segments;
  Stamps stamps;
  Config config;
  OddRefs odd_refs;
  std::string mailmap;  ///< The .mailmap of HEAD, which git reads where there is no work tree.

  std::string write() const;
  /// Throws Error (damaged_index), also for a format that this release does not know.
  static Manifest read(const CheckedFile& file);
  bool operator==(const Manifest&) const = default;
};

}  // namespace stoa::git
