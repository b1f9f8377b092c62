#include "gitbridge/history/history.hpp"

#include <algorithm>
#include <utility>

#include "base/ids.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t cached_detail_blocks = 512;

}  // namespace

void History::add(std::shared_ptr<const Layer> layer) {
  if (layer->commits().first() != commits() || layer->blobs().first() != blobs() ||
      layer->paths().first() != paths()) {
    throw_damaged("two layers of the history do not fit together");
  }
  layers_.push_back(std::move(layer));
}

void History::truncate(std::size_t count) {
  detail_cache_.reset();
  layers_.resize(count);
}

LayerDraft History::next_draft() const { return {NameList(commits()), NameList(blobs()), NameList(paths())}; }

const Layer& History::layer_of(Table table, std::uint32_t number) const {
  for (const auto& layer : layers_) {
    if (number < (*layer.*table)().end()) return *layer;
  }
  throw_damaged("a number has no name");
}

ObjectId History::name_of(CommitId commit) const {
  return ObjectId::from_bytes(layer_of(&Layer::commits, raw(commit)).commits().name(raw(commit)));
}

ObjectId History::name_of(BlobId blob) const {
  return ObjectId::from_bytes(layer_of(&Layer::blobs, raw(blob)).blobs().name(raw(blob)));
}

std::string_view History::name_of(PathId path) const {
  return layer_of(&Layer::paths, raw(path)).paths().name(raw(path));
}

CommitDetails History::details_of(CommitId commit) const {
  if (!detail_cache_) detail_cache_ = std::make_shared<BlockCache>(cached_detail_blocks);
  return layer_of(&Layer::commits, raw(commit)).details_of(commit, *detail_cache_);
}

template <class Id>
std::optional<Id> History::find(Table table, std::string_view name) const {
  for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
    if (const std::optional<std::uint32_t> number = (**layer.*table)().find(name)) return Id{*number};
  }
  return std::nullopt;
}

std::optional<CommitId> History::find_commit(const ObjectId& name) const {
  return find<CommitId>(&Layer::commits, name.bytes());
}

std::vector<CommitId> History::find_commits(std::span<const ObjectId> names) const {
  std::vector<CommitId> commits;
  for (const ObjectId& name : names) {
    if (const std::optional<CommitId> commit = find_commit(name)) commits.push_back(*commit);
  }
  return commits;
}

std::optional<BlobId> History::find_blob(const ObjectId& name) const {
  return find<BlobId>(&Layer::blobs, name.bytes());
}

std::optional<PathId> History::find_path(std::string_view name) const {
  return find<PathId>(&Layer::paths, name);
}

std::vector<Event> History::events_of(BlobId blob) const {
  std::vector<Event> events;
  for (const auto& layer : layers_) layer->events_of(blob, events);
  if (!std::ranges::is_sorted(events)) std::ranges::sort(events);
  return events;
}

std::vector<Event> History::all_events() const {
  std::vector<Event> events;
  for (const auto& layer : layers_) {
    const auto merged = static_cast<std::ptrdiff_t>(events.size());
    layer->all_events(events);
    std::ranges::inplace_merge(events, events.begin() + merged);
  }
  return events;
}

}  // namespace stoa::git
