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
  static constexpr std::uint32_t newest_format = 3;

  /// Names the file NUMBER.stoa. Its identity is the hash of its body, which shows if it was replaced.
  struct File {
    std::uint64_t number = 0;
    std::uint64_t identity = 0;
    bool operator==(const File&) const = default;
  };

  /// Hashes of all that git's answers depended on. While they fit, git need not be asked (see
  /// repo/stamp.hpp).
  struct Stamps {
    std::uint64_t settings = 0;
    std::uint64_t refs = 0;
    std::int64_t settled = 0;   ///< The time that refs_stamp() was given.
    std::uint64_t objects = 0;  ///< It counts only while some objects are missing.
    bool operator==(const Stamps&) const = default;
  };

  std::uint32_t format = newest_format;
  File state;         ///< The state's recent layer, or in format 1 its only file.
  File frozen_state;  ///< Format 1 has neither this nor `refs`.
  File refs;
  std::vector<NamedCommit> changed_refs;  ///< Those that may differ from the table `refs`, sorted by name.
  std::vector<File> chunks;
  std::vector<File> segments;
  Stamps stamps;
  Config config;
  OddRefs odd_refs;
  std::string mailmap;  ///< The .mailmap of HEAD, which git reads where there is no work tree.

  /// Returns the bytes of the manifest's file.
  std::string write() const;
  /// Reads a manifest of any format up to the newest. Throws Error (damaged_index) if it is damaged, or of a
  /// format that this release does not know.
  static Manifest read(const CheckedFile& file);
  bool operator==(const Manifest&) const = default;
};

}  // namespace stoa::git
