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

Snapshot Snapshot::assemble(Manifest manifest, const Openers& open) {
  const auto checked = [](const auto& opener, Manifest::File named) {
    auto file = opener(named.number);
    if (!file || file->identity() != named.identity) throw_damaged("a file is missing or was replaced");
    return file;
  };
  Snapshot snapshot;
  snapshot.state = State(checked(open.file, manifest.state));
  for (const Manifest::File chunk : manifest.chunks)
    snapshot.history.add(std::make_shared<const HistoryChunk>(checked(open.file, chunk)));
  for (const Manifest::File segment : manifest.segments)
    snapshot.segments.add(*checked(open.segment, segment));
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
                      {[&](std::uint64_t number) { return map_file(folder / data_file_name(number)); },
                       [&](std::uint64_t number) { return Segment::open(folder / data_file_name(number)); }});
    } catch (const Error&) {
      std::optional<Manifest> newer = read_manifest(folder);
      if (newer == manifest) throw;
      manifest = std::move(newer);
    }
  }
  return {};
}

std::uint64_t Snapshot::file_bytes() const {
  std::uint64_t bytes = segments.figures().file_bytes + (exists() ? state.file()->size() : 0);
  for (const auto& chunk : history.chunks()) bytes += chunk->file().size();
  return bytes;
}

void Snapshot::verify_checksums() const {
  if (exists()) state.file()->verify();
  for (const auto& chunk : history.chunks()) chunk->file().verify();
  for (const Segment& segment : segments.all()) segment.verify();
}

}  // namespace stoa::git
