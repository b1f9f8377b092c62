#include "gitbridge/history/history.hpp"

#include <algorithm>
#include <utility>

#include "base/ids.hpp"
#include "base/sorting.hpp"

namespace stoa::git {

void History::add(std::shared_ptr<const HistoryChunk> chunk) {
  if (chunk->commits().first() != commits() || chunk->blobs().first() != blobs() ||
      chunk->paths().first() != paths()) {
    throw_damaged("two chunks of the history do not fit together");
  }
  chunks_.push_back(std::move(chunk));
}

void History::truncate(std::size_t count) {
  // The cache must not outlive the chunks whose blocks it holds. Copies of this history keep the old one.
  detail_cache_ = std::make_shared<DetailCache>();
  chunks_.resize(count);
}

ChunkDraft History::next_draft() const { return {NameList(commits()), NameList(blobs()), NameList(paths())}; }

const HistoryChunk& History::chunk_of(Table table, std::uint32_t number) const {
  for (const auto& chunk : chunks_) {
    if (number < (*chunk.*table)().end()) return *chunk;
  }
  throw_damaged("a number has no name");
}

ObjectId History::name_of(CommitId commit) const {
  return ObjectId::from_bytes(chunk_of(&HistoryChunk::commits, raw(commit)).commits().name(raw(commit)));
}

ObjectId History::name_of(BlobId blob) const {
  return ObjectId::from_bytes(chunk_of(&HistoryChunk::blobs, raw(blob)).blobs().name(raw(blob)));
}

std::string_view History::name_of(PathId path) const {
  return chunk_of(&HistoryChunk::paths, raw(path)).paths().name(raw(path));
}

CommitDetails History::details_of(CommitId commit) const {
  const std::lock_guard lock(detail_cache_->mutex);
  return chunk_of(&HistoryChunk::commits, raw(commit)).details_of(commit, detail_cache_->blocks);
}

template <class Id>
std::optional<Id> History::find(Table table, std::string_view name) const {
  // The newest chunk is asked first, so that a commit that was read again is found under its latest id.
  for (auto chunk = chunks_.rbegin(); chunk != chunks_.rend(); ++chunk) {
    if (const std::optional<std::uint32_t> number = (**chunk.*table)().find(name)) return Id{*number};
  }
  return std::nullopt;
}

std::optional<CommitId> History::find_commit(const ObjectId& name) const {
  return find<CommitId>(&HistoryChunk::commits, name.bytes());
}

std::vector<CommitId> History::find_commits(std::span<const ObjectId> names) const {
  std::vector<CommitId> commits;
  for (const ObjectId& name : names) {
    if (const std::optional<CommitId> commit = find_commit(name)) commits.push_back(*commit);
  }
  return commits;
}

std::optional<BlobId> History::find_blob(const ObjectId& name) const {
  return find<BlobId>(&HistoryChunk::blobs, name.bytes());
}

std::optional<PathId> History::find_path(std::string_view name) const {
  return find<PathId>(&HistoryChunk::paths, name);
}

void History::read_transitions(BlobId blob, std::vector<Transition>& transitions) const {
  transitions.clear();
  for (const auto& chunk : chunks_) chunk->transitions_of(blob, transitions);
}

std::vector<Transition> History::transitions_of(BlobId blob) const {
  std::vector<Transition> transitions;
  read_transitions(blob, transitions);
  if (!std::ranges::is_sorted(transitions)) std::ranges::sort(transitions);
  return transitions;
}

std::vector<Transition> History::all_transitions() const {
  std::vector<Transition> transitions;
  for (const auto& chunk : chunks_) {
    const auto merged = static_cast<std::ptrdiff_t>(transitions.size());
    chunk->all_transitions(transitions);
    std::ranges::inplace_merge(transitions, transitions.begin() + merged);
  }
  return transitions;
}

std::vector<BlobId> History::blobs_at(PathId path) const {
  std::vector<BlobId> blobs;
  for (const auto& chunk : chunks_) chunk->cross_index().blobs_at(path, blobs);
  sort_distinct(blobs);
  return blobs;
}

std::vector<FileEdit> History::edits_in(CommitId commit) const {
  const HistoryChunk& chunk = chunk_of(&HistoryChunk::commits, raw(commit));
  return chunk.cross_index().edits_in(raw(commit) - chunk.commits().first());
}

}  // namespace stoa::git
