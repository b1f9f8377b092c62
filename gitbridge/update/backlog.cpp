#include "gitbridge/update/backlog.hpp"

namespace stoa::git {

ObjectId Backlog::name_of(CommitId commit) const {
  return is_new(commit) ? ObjectId::from_bytes(chunk.commits.name(raw(commit))) : history.name_of(commit);
}

ObjectId Backlog::name_of(BlobId blob) const {
  return raw(blob) >= chunk.blobs.first() ? ObjectId::from_bytes(chunk.blobs.name(raw(blob)))
                                          : history.name_of(blob);
}

std::string_view Backlog::name_of(PathId path) const {
  return raw(path) >= chunk.paths.first() ? chunk.paths.name(raw(path)) : history.name_of(path);
}

BlobId Backlog::blob_id(const ObjectId& name) {
  if (const std::optional<std::uint32_t> added = chunk.blobs.find(name.bytes())) return BlobId{*added};
  if (const std::optional<BlobId> stored = history.find_blob(name)) return *stored;
  const bool is_submodule = name.bytes().find_first_not_of('\0') == std::string_view::npos;
  state.blobs.recent.emplace_back(is_submodule ? BlobKind::submodule : BlobKind::unread, 0);
  return BlobId{chunk.blobs.add(name.bytes())};
}

PathId Backlog::path_id(std::string_view name) {
  if (const std::optional<std::uint32_t> added = chunk.paths.find(name)) return PathId{*added};
  const std::optional<PathId> stored = history.find_path(name);
  return stored ? *stored : PathId{chunk.paths.add(name)};
}

}  // namespace stoa::git
