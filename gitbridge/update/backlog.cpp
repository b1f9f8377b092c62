#include "gitbridge/update/backlog.hpp"

namespace stoa::git {

ObjectId Backlog::name_of(CommitId commit) const {
  return is_new(commit) ? ObjectId::from_bytes(layer.commits.name(raw(commit))) : history.name_of(commit);
}

ObjectId Backlog::name_of(BlobId blob) const {
  return raw(blob) >= layer.blobs.first() ? ObjectId::from_bytes(layer.blobs.name(raw(blob)))
                                          : history.name_of(blob);
}

std::string_view Backlog::name_of(PathId path) const {
  return raw(path) >= layer.paths.first() ? layer.paths.name(raw(path)) : history.name_of(path);
}

BlobId Backlog::blob_id(const ObjectId& name) {
  if (const std::optional<std::uint32_t> added = layer.blobs.find(name.bytes())) return BlobId{*added};
  if (const std::optional<BlobId> stored = history.find_blob(name)) return *stored;
  const bool is_submodule = name.bytes().find_first_not_of('\0') == std::string_view::npos;
  state.blobs.emplace_back(is_submodule ? BlobKind::submodule : BlobKind::unread, 0);
  return BlobId{layer.blobs.add(name.bytes())};
}

PathId Backlog::path_id(std::string_view name) {
  if (const std::optional<std::uint32_t> added = layer.paths.find(name)) return PathId{*added};
  const std::optional<PathId> stored = history.find_path(name);
  return stored ? *stored : PathId{layer.paths.add(name)};
}

}  // namespace stoa::git
