#include "gitbridge/store/snapshot.hpp"

#include <utility>

#include <stoa/error.hpp>

namespace stoa::git {

std::string data_file_name(std::uint64_t number) { return std::to_string(number).append(data_file_suffix); }

std::unique_ptr<const CheckedFile> map_file(const std::filesystem::path& path) {
  std::optional<disk::Mapping> mapping = disk::Mapping::open(path);
  return mapping ? std::make_unique<const CheckedFile>(std::move(*mapping)) : nullptr;
}

std::optional<Manifest> read_manifest(const std::filesystem::path& folder) {
  const std::unique_ptr<const CheckedFile> file = map_file(folder / manifest_name);
  return file ? std::optional(Manifest::read(*file)) : std::nullopt;
}

Snapshot Snapshot::assemble(Manifest manifest, const Opener& open_file) {
  const auto checked = [&](Manifest::File named) {
    std::unique_ptr<const CheckedFile> file = open_file(named.number);
    if (!file || file->identity() != named.identity) throw_damaged("a file is missing or was replaced");
    return file;
  };
  Snapshot snapshot;
  snapshot.state = State(checked(manifest.state));
  for (const Manifest::File chunk : manifest.chunks)
    snapshot.history.add(std::make_shared<const HistoryChunk>(checked(chunk)));
  for (const Manifest::File segment : manifest.segments)
    snapshot.forest.add(std::make_shared<const Segment>(checked(segment)));
  if (snapshot.state.commits() != snapshot.history.commits() ||
      snapshot.state.blobs().size() != snapshot.history.blobs()) {
    throw_damaged("its files do not belong together");
  }
  snapshot.manifest = std::move(manifest);
  return snapshot;
}

Snapshot Snapshot::open(const std::filesystem::path& folder) {
  for (std::optional<Manifest> manifest = read_manifest(folder); manifest;) {
    try {
      return assemble(*manifest,
                      [&](std::uint64_t number) { return map_file(folder / data_file_name(number)); });
    } catch (const Error&) {
      std::optional<Manifest> newer = read_manifest(folder);
      if (newer == manifest) throw;
      manifest = std::move(newer);
    }
  }
  return {};
}

std::vector<const CheckedFile*> Snapshot::files() const {
  std::vector<const CheckedFile*> all;
  if (exists()) all.push_back(state.file());
  for (const auto& chunk : history.chunks()) all.push_back(&chunk->file());
  for (const auto& segment : forest.segments()) all.push_back(&segment->file());
  return all;
}

}  // namespace stoa::git
