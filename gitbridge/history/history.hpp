#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "gitbridge/history/layer.hpp"
#include "gitbridge/repo/object_id.hpp"

namespace stoa::git {

/// All layers as one. Safe to read from several threads, but for details_of().
class History {
 public:
  /// Throws Error (damaged_index) unless the layer's numbers come next.
  void add(std::shared_ptr<const Layer> layer);
  /// Keeps only the first `count` layers.
  void truncate(std::size_t count);
  std::span<const std::shared_ptr<const Layer>> layers() const { return layers_; }
  /// An empty draft of the next layer.
  LayerDraft next_draft() const;

  std::uint32_t commits() const { return layers_.empty() ? 0 : layers_.back()->commits().end(); }
  std::uint32_t blobs() const { return layers_.empty() ? 0 : layers_.back()->blobs().end(); }
  std::uint32_t paths() const { return layers_.empty() ? 0 : layers_.back()->paths().end(); }

  ObjectId name_of(CommitId commit) const;
  ObjectId name_of(BlobId blob) const;
  std::string_view name_of(PathId path) const;
  CommitDetails details_of(CommitId commit) const;

  /// A commit that was read again, as its parents or its tree changed, is found under its latest id.
  std::optional<CommitId> find_commit(const ObjectId& name) const;
  /// Those of the commits that are here, in order.
  std::vector<CommitId> find_commits(std::span<const ObjectId> names) const;
  std::optional<BlobId> find_blob(const ObjectId& name) const;
  std::optional<PathId> find_path(std::string_view name) const;

  /// Sorted.
  std::vector<Event> events_of(BlobId blob) const;
  std::vector<Event> all_events() const;

 private:
  using Table = const NameTable& (Layer::*)() const;
  const Layer& layer_of(Table table, std::uint32_t number) const;
  template <class Id>
  std::optional<Id> find(Table table, std::string_view name) const;

  std::vector<std::shared_ptr<const Layer>> layers_;
  mutable std::shared_ptr<BlockCache> detail_cache_;
};

}  // namespace stoa::git
