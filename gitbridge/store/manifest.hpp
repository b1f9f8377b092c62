#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/store/checked_file.hpp"
#include "gitbridge/repo/config.hpp"

namespace stoa::git {

/// Names the files that make up the index, and says what the repository looked like when it was current.
/// Replacing it is the one step that changes an index.
struct Manifest {
  /// Raise it with every change to the layout of any file, and add a golden index to fixtures/.
  static constexpr std::uint32_t format = 1;

  struct File {
    std::uint64_t number = 0;
    std::uint64_t identity = 0;
    bool operator==(const File&) const = default;
  };

  /// See repo/stamp.hpp. One that is 0 is unknown.
  struct Stamps {
    std::uint64_t settings = 0;
    std::uint64_t refs = 0;
    std::int64_t settled = 0;   ///< What `refs` was taken with.
    std::uint64_t objects = 0;  ///< It counts only while some objects are missing.
    bool operator==(const Stamps&) const = default;
  };

  File state;
  std::vector<File> layers;
  std::vector<File> segments;
  Stamps stamps;
  Config config;

  std::string write() const;
  /// Throws Error (damaged_index), also for a format that this release does not know.
  static Manifest read(const CheckedFile& file);
  bool operator==(const Manifest&) const = default;
};

}  // namespace stoa::git
