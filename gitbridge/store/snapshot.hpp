#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "engine/search/forest.hpp"
#include "gitbridge/history/history.hpp"
#include "gitbridge/history/state.hpp"
#include "gitbridge/store/manifest.hpp"

namespace stoa::git {

/// The files that one manifest names, open. A version's label is its BlobId.
struct Snapshot {
  Manifest manifest;
  Forest forest;
  History history;
  State state;

  /// Whether it was read from disk or written to it. Otherwise it is empty.
  bool exists() const { return state.file() != nullptr; }
  std::vector<const CheckedFile*> files() const;

  /// An empty one if the folder has no manifest. It takes no lock, and starts again if a writer deletes a
  /// file from under it.
  static Snapshot open(const std::filesystem::path& folder);

  /// Opens the file for a number, or gives null if there is none.
  using Opener = std::function<std::unique_ptr<const CheckedFile>(std::uint64_t number)>;
  static Snapshot assemble(Manifest manifest, const Opener& open_file);
};

/// Only the manifest of a folder, if it has one.
std::optional<Manifest> read_manifest(const std::filesystem::path& folder);

constexpr std::string_view manifest_name = "manifest.stoa";
constexpr std::string_view data_file_suffix = ".stoa";
std::string data_file_name(std::uint64_t number);

/// Null if there is no such file.
std::unique_ptr<const CheckedFile> map_file(const std::filesystem::path& path);

}  // namespace stoa::git
