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

/// The files that one manifest names, open. In its segments, the label of each version is the id of its blob.
struct Snapshot {
  Manifest manifest;
  SegmentSet segments;
  History history;
  State state;
  std::shared_ptr<const RefTable> refs;  ///< It is null in format 1.
  /// The one file of a state of format 1. `state` is then made from it in memory.
  std::shared_ptr<const CheckedFile> unlayered_state;

  /// Returns false for the empty snapshot that stands for an index which has not been built.
  bool exists() const { return state.file() != nullptr; }
  /// Returns the stored files other than the manifest and the segments.
  std::vector<const CheckedFile*> files() const;
  /// Returns the size of all files but the manifest.
  std::uint64_t file_bytes() const;
  /// Reads every page of every file but the manifest. Throws Error (damaged_index) if a checksum is wrong.
  void verify_checksums() const;

  /// Opens the index in a folder, or returns an empty snapshot if there is no manifest. It takes no lock, and
  /// starts again if a writer deletes a file from under it. Throws Error (damaged_index) if files are missing
  /// or do not belong together.
  static Snapshot open(const std::filesystem::path& folder);

  /// Opens the index for a writer. One of an earlier format will be built anew, so only its manifest is read.
  static Snapshot open_to_update(const std::filesystem::path& folder);

  /// Each of these opens the file with a number, and returns nothing if there is none.
  struct Openers {
    std::function<std::unique_ptr<const CheckedFile>(std::uint64_t)> file;
    std::function<std::optional<Segment>(std::uint64_t)> segment;
  };
  /// Opens the files that a manifest names. Throws Error (damaged_index) if one is missing or has another
  /// identity, or if they do not fit together.
  static Snapshot assemble(Manifest manifest, const Openers& open);
};

/// Returns the manifest of a folder, if it has one, without opening any other file.
std::optional<Manifest> read_manifest(const std::filesystem::path& folder);

constexpr std::string_view manifest_name = "manifest.stoa";
constexpr std::string_view data_file_suffix = ".stoa";
/// Returns the name of the file with this number, such as "7.stoa".
std::string data_file_name(std::uint64_t number);

/// Opens a checked file, or returns null if there is no such file.
std::unique_ptr<const CheckedFile> map_file(const std::filesystem::path& path);

}  // namespace stoa::git
