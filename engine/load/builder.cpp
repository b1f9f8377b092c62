#include "engine/load/builder.hpp"

#include <algorithm>
#include <mutex>

#include <stoa/error.hpp>

namespace stoa {

VersionId Batch::reserve_ids() {
  const std::uint64_t first = next_id_.fetch_add(ids_per_segment);
  if (first + ids_per_segment >= std::uint64_t{1} << 31)
    throw Error(ErrorCode::limit, "there are too many versions");
  return VersionId{static_cast<std::uint32_t>(first)};
}

bool Builder::has_room_to_grow(const Addition& addition) const {
  std::size_t leaves = (grower_ ? grower_->tree().leaves() : 0) + addition.text->size();
  for (const Run& run : addition.alignment) leaves -= run.length;
  return leaves <= batch_.options_.grown_leaves &&
         (!grower_ || grower_->text_bytes() <= tunables::grown_text_bytes);
}

Version Builder::add(const Addition& addition) {
  if (open_versions_ == Batch::ids_per_segment) flush();
  if (may_grow_ && !has_room_to_grow(addition)) {
    flush();
    may_grow_ = false;
  }
  ++open_versions_;
  if (!may_grow_) return load(addition);
  if (!grower_) grower_.emplace(batch_.reserve_ids(), batch_.options_.depth_limit);
  return grower_->add(addition);
}

Version Builder::load(const Addition& addition) {
  const BuildOptions& options = batch_.options_;
  if (!bulk_) bulk_ = std::make_unique<Bulk>(SegmentWriter(batch_.reserve_ids(), options.depth_limit));
  SegmentWriter& writer = bulk_->writer;
  std::vector<StoredRun> runs = bulk_->copies.fill_gaps(*addition.text, addition.runs(options.depth_limit));
  std::uint32_t chain = addition.chain();
  for (const StoredRun& run : runs) {
    if (raw(run.parent) >= writer.header().first_version)
      chain = std::max(chain, writer.layout(run.parent).chain + 1);
  }
  Version version{writer.next_id(), 0, addition.text};
  version.chain = writer.add(*addition.text, std::move(runs), chain, addition.label).chain;
  bulk_->copies.learn(version.id, *addition.text);
  if (std::max(writer.leaf_text_bytes(), writer.stored_text().size() / 4) >= options.segment_bytes) flush();
  return version;
}

void Builder::flush() {
  open_versions_ = 0;
  if (grower_) batch_.sink_(std::move(*grower_).finish());
  grower_.reset();
  if (!bulk_) return;
  // One huge file can make a segment many times its usual size. Those are sorted one at a time.
  static std::mutex huge_segment;
  std::unique_lock turn(huge_segment, std::defer_lock);
  if (bulk_->writer.leaf_text_bytes() > 4 * tunables::segment_bytes) turn.lock();
  batch_.sink_(std::move(bulk_->writer).finish());
  bulk_.reset();
}

}  // namespace stoa
