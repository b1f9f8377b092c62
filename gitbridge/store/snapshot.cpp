#include "gitbridge/store/snapshot.hpp"

#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/history/state_writer.hpp"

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
  for (const Manifest::File chunk : manifest.chunks)
    snapshot.history.add(std::make_shared<const HistoryChunk>(checked(open.file, chunk)));
  for (const Manifest::File segment : manifest.segments)
    snapshot.segments.add(*checked(open.segment, segment));
  if (manifest.format == 1) {
    // The two layers are made in memory each time, so the costly merge bases are left to searches.
    snapshot.unlayered_state = checked(open.file, manifest.state);
    snapshot.state =
        write_state(read_unlayered_state(*snapshot.unlayered_state), snapshot.history, {.threads = 0},
                    [](const std::string& bytes) { return std::make_unique<const CheckedFile>(bytes); });
  } else {
    snapshot.state =
        State(FrozenState(checked(open.file, manifest.frozen_state)), checked(open.file, manifest.state));
    snapshot.refs = std::make_shared<const RefTable>(checked(open.file, manifest.refs));
  }
  if (snapshot.state.graph().size() != snapshot.history.commits() ||
      snapshot.state.blobs() != snapshot.history.blobs()) {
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
      // A writer may have committed meanwhile, and deleted the files. With the same manifest, the fault is
      // real.
      std::optional<Manifest> newer = read_manifest(folder);
      if (newer == manifest) throw;
      manifest = std::move(newer);
    }
  }
  return {};
}

Snapshot Snapshot::open_to_update(const std::filesystem::path& folder) {
  std::optional<Manifest> manifest = read_manifest(folder);
  if (manifest && manifest->format != Manifest::newest_format) return {.manifest = std::move(*manifest)};
  return open(folder);
}

std::vector<const CheckedFile*> Snapshot::files() const {
  if (!exists()) return {};
  std::vector<const CheckedFile*> all = {state.file(), state.frozen_file()};
  if (unlayered_state) all = {unlayered_state.get()};
  if (refs) all.push_back(&refs->file());
  for (const auto& chunk : history.chunks()) all.push_back(&chunk->file());
  return all;
}

std::uint64_t Snapshot::file_bytes() const {
  std::uint64_t bytes = segments.figures().file_bytes;
  for (const CheckedFile* file : files()) bytes += file->size();
  return bytes;
}

void Snapshot::verify_checksums() const {
  for (const CheckedFile* file : files()) file->verify();
  for (const Segment& segment : segments.all()) segment.verify();
}

}  // namespace stoa::git
