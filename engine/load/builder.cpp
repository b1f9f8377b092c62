#include <algorithm>
#include <map>
#include <utility>

#include <stoa/builder.hpp>
#include <stoa/error.hpp>

#include "engine/load/bulk_loader.hpp"
#include "engine/load/grower.hpp"
#include "engine/segment/text_reader.hpp"
#include "engine/tunables.hpp"

namespace stoa {

Batch::Batch(SegmentSet stored, const BuildOptions& options, Sink sink)
    : stored_(std::move(stored)),
      options_(options),
      sink_(std::move(sink)),
      next_id_(raw(stored_.next_id())) {
  if (options.depth_limit == 0 || options.depth_limit > tunables::largest_depth_limit)
    throw Error(ErrorCode::usage, "the depth limit of a segment must be from 1 to 256");
  options_.depth_limit = stored_.depth_limit().value_or(options.depth_limit);
}

class Builder::State {
 public:
  explicit State(Batch& batch)
      : batch_(batch),
        stored_(batch.stored_),
        trimmer_(stored_, batch.options_.depth_limit),
        may_grow_(batch.options_.grown_leaves > 0) {}

  Version add(const Addition& addition) {
    Draft draft{addition.text, runs_of(addition, options().depth_limit), /*chain=*/0, addition.label};
    for (const StoredRun& run : draft.runs) draft.chain = std::max(draft.chain, chain_of(run.parent) + 1);
    // Once the versions outgrow the tree, this builder loads all further ones in bulk.
    if (may_grow_ && !has_room_to_grow(draft)) {
      flush();
      may_grow_ = false;
    }
    if (!grower_ && !bulk_) open_segment();

    auto& [first, chains] = *chains_.rbegin();
    const VersionId id{raw(first) + static_cast<std::uint32_t>(chains.size())};
    chains.push_back(grower_ ? grower_->add(std::move(draft)) : bulk_->add(draft));
    if (chains.size() == ids_per_segment || (bulk_ && bulk_->size() >= options().segment_bytes)) flush();
    return {id, addition.text};
  }

  std::size_t open_bytes() const { return bulk_ ? bulk_->size() : 0; }

  void flush() {
    // The segment is taken out first, so that it is closed even if finishing it throws.
    const std::unique_ptr<Grower> grower = std::move(grower_);
    const std::unique_ptr<BulkLoader> bulk = std::move(bulk_);
    if (grower) batch_.sink_(std::move(*grower).finish());
    if (bulk) batch_.sink_(std::move(*bulk).finish());
  }

 private:
  /// A segment takes this many ids when it is opened, so that builders need not wait for each other.
  static constexpr std::uint32_t ids_per_segment = 1 << 16;

  const BuildOptions& options() const { return batch_.options_; }

  /// Returns the chain of a version that is stored or came from this builder. Throws Error (usage) for any
  /// other.
  std::uint32_t chain_of(VersionId version) {
    if (version < batch_.stored_.next_id()) return stored_.record(version).chain();
    if (const auto after = chains_.upper_bound(version); after != chains_.begin()) {
      const auto& [first, chains] = *std::prev(after);
      if (raw(version) - raw(first) < chains.size()) return chains[raw(version) - raw(first)];
    }
    throw Error(ErrorCode::usage, "a parent is neither stored nor from this builder");
  }

  /// Returns whether the draft fits into the growing tree. Its new bytes stand in for the leaves that it will
  /// add.
  bool has_room_to_grow(const Draft& draft) const {
    std::size_t leaves = (grower_ ? grower_->leaves() : 0) + draft.text->size();
    for (const StoredRun& run : draft.runs) leaves -= run.length;
    return leaves <= options().grown_leaves &&
           (!grower_ || grower_->text_bytes() <= tunables::grown_text_bytes);
  }

  void open_segment() {
    const std::uint64_t number = batch_.next_id_.fetch_add(ids_per_segment);
    if (number + ids_per_segment >= std::uint64_t{1} << 31)
      throw Error(ErrorCode::limit, "there are too many versions");
    const VersionId first{static_cast<std::uint32_t>(number)};
    chains_.try_emplace(first);
    const Trimming trimming = options().trimming;
    if (may_grow_) {
      grower_ = std::make_unique<Grower>(first, options().depth_limit,
                                         trimming != Trimming::none ? &trimmer_ : nullptr);
    } else {
      bulk_ = std::make_unique<BulkLoader>(first, options().depth_limit,
                                           trimming == Trimming::all ? &trimmer_ : nullptr);
    }
  }

  Batch& batch_;
  TextReader stored_;
  StoredTrimmer trimmer_;
  bool may_grow_;
  std::map<VersionId, std::vector<std::uint32_t>> chains_;  // The key is the first id of a segment.
  std::unique_ptr<Grower> grower_;                          // At most one of these two is open.
  std::unique_ptr<BulkLoader> bulk_;
};

Builder::Builder(Batch& batch) : state_(std::make_unique<State>(batch)) {}

Builder::~Builder() = default;

Version Builder::add(const Addition& addition) { return state_->add(addition); }

std::size_t Builder::open_bytes() const { return state_->open_bytes(); }

void Builder::flush() { state_->flush(); }

}  // namespace stoa
