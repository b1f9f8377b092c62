#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include <stoa/segments.hpp>

#include "gitbridge/history/history.hpp"
#include "gitbridge/history/ref_table.hpp"
#include "gitbridge/history/state.hpp"
#include "gitbridge/store/manifest.hpp"

namespace stoa::git {

/// The files that one manifest names, open. A version's label is its BlobId.
struct Snapshot {
  Manifest manifest;
  SegmentSet segments;
  History history;
  State state;
  std::shared_ptr<const RefTable> refs;  ///< Null in format 1.
  /// The one file of a state of format 1. `state` is then made from it in memory.
  std::shared_ptr<const CheckedFile> unlayered_state;

  /// Whether it was read from disk or written to it. Otherwise it is empty.
  bool exists() const { return state.file() != nullptr; }
  /// The stored files other than the manifest and the segments.
  std::vector<const CheckedFile*> files() const;
  /// Without the manifest.
  std::uint64_t file_bytes() const;
  /// Throws Error (damaged_index).
  void verify_checksums() const;

  /// An empty one if the folder has no manifest. It takes no lock, and starts again if a writer deletes a
  /// file from under it.
  static Snapshot open(const std::filesystem::path& folder);

  /// The same for a writer. Of an earlier format, which it will build anew, it gets only the manifest.
  static Snapshot open_to_update(const std::filesystem::path& folder);

  /// Each opens the file with a number, or gives nothing if there is none.
  struct Openers {
    std::function<std::unique_ptr<const CheckedFile>(std::uint64_t)> file;
    std::function<std::optional<Segment>(std::uint64_t)> segment;
  };
  static Snapshot assemble(Manifest manifest, const Openers& open);
};

/// Only the manifest of a folder, if it has one.
std::optional<Manifest> read_manifest(const std::filesystem::path& folder);

constexpr std::string_view manifest_name = "manifest.stoa";
constexpr std::string_view data_file_suffix = ".stoa";
std::string data_file_name(std::uint64_t number);

/// Null if there is no such file.
std::unique_ptr<const CheckedFile> map_file(const std::filesystem::path& path);

}  // namespace stoa::git
