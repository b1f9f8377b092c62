#include "gitbridge/update/blob_loader.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/lru_cache.hpp"
#include "base/system.hpp"
#include "base/workers.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/text/classify.hpp"
#include "gitbridge/update/meter.hpp"

namespace stoa::git {
namespace {

/// Deals out families so that each worker gets long runs of neighbours, whose texts repeat each other.
class FamilyPool {
 public:
  FamilyPool(std::size_t families, unsigned workers) : ranges_(workers) { ranges_.front().end = families; }

  std::optional<std::size_t> take(unsigned worker) {
    const std::lock_guard lock(mutex_);
    Range& own = ranges_[worker];
    if (own.size() == 0) {
      Range& largest = *std::ranges::max_element(ranges_, {}, &Range::size);
      const Range half{largest.begin + largest.size() / 2, largest.end};
      largest.end = half.begin;
      own = half;
    }
    if (own.size() == 0) return std::nullopt;
    ++own.begin;
    return own.begin - 1;
  }

 private:
  struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t size() const { return end - begin; }
  };

  std::mutex mutex_;
  std::vector<Range> ranges_;
};

/// Says when a segment is full, as more becomes known about the size of the whole.
class SegmentSizes {
 public:
  explicit SegmentSizes(std::size_t blobs) : guess_(blobs * limits::usual_bytes_per_blob) {}

  std::size_t target() const {
    const std::size_t total = std::max(guess_, 2 * made_.load());
    return std::max(std::clamp(total / 12, limits::smallest_segment_bytes, limits::usual_segment_bytes),
                    std::min(total / 20, limits::largest_segment_bytes));
  }
  void count(std::size_t bytes) { made_ += bytes; }

 private:
  std::size_t guess_;
  std::atomic<std::size_t> made_ = 0;
};

/// One thread's share of the work. It writes only the states of its own families' blobs.
class FamilyLoader {
 public:
  FamilyLoader(const BlobLoading& loading, Batch& batch, SegmentSizes& sizes)
      : history_(loading.history),
        state_(loading.state),
        objects_(loading.objects),
        builder_(batch),
        sizes_(sizes) {}

  void load(const Family& family, Meter& meter, const std::atomic<bool>& failed) {
    for (const Job& job : family.jobs) {
      for (const BlobId parent : job.parents) ++children_left_[parent];
    }
    for (const Job& job : family.jobs) {
      if (failed) return;
      load(job);
      for (const BlobId parent : job.parents) release(parent);
      meter.add(1);
      if (builder_.open_bytes() > sizes_.target() + sizes_.target() / 8) flush();
    }
    if (builder_.open_bytes() >= sizes_.target() || long_line_bytes_ >= limits::long_line_bytes_in_segment)
      flush();
  }

  void flush() {
    sizes_.count(builder_.open_bytes());
    builder_.flush();
    long_line_bytes_ = 0;
  }

 private:
  static std::shared_ptr<const Text> text_of(std::optional<Object> object) {
    return object ? std::make_shared<const Text>(object->bytes, std::move(object->owner)) : nullptr;
  }

  void load(const Job& job) {
    BlobStates& states = state_.blobs;
    auto [size, object] = objects_.read_blob_up_to(history_.name_of(job.blob), state_.max_file_size);
    if (size && *size > state_.max_file_size) {
      states.set(job.blob, {BlobKind::unread, *size});
      return;
    }
    Addition addition{.text = text_of(std::move(object)), .label = raw(job.blob)};
    const BlobKind kind = addition.text ? classify(addition.text->bytes()) : BlobKind::missing;
    if (kind == BlobKind::missing || kind == BlobKind::binary) {
      states.set(job.blob, {kind, size.value_or(0)});
      return;
    }
    for (const BlobId parent : job.parents) {
      if (Version version = parent_version(parent); version.text)
        addition.parents.push_back(std::move(version));
    }
    states.set(job.blob, {kind, *size});
    const Version version = builder_.add(addition);
    states.set(job.blob, {kind, *size, version.id});
    if (*size > limits::long_line_bytes * (version.text->line_at(version.text->size()) + 1))
      long_line_bytes_ += *size;
    if (children_left_.contains(job.blob)) parents_.insert(job.blob, version, version.text->size());
  }

  /// Returns a parent with its text, which is null if there is none to align with.
  Version parent_version(BlobId blob) {
    if (blob == no_blob || !state_.blobs[blob].is_indexed()) return {};
    if (const Version* kept = parents_.find(blob)) return *kept;
    Version version{state_.blobs[blob].version(),
                    text_of(objects_.read(history_.name_of(blob), ObjectType::blob))};
    if (version.text) parents_.insert(blob, version, version.text->size());
    return version;
  }

  /// Counts one child of a parent as loaded, and drops the parent's text after the last.
  void release(BlobId parent) {
    std::uint32_t& left = children_left_.at(parent);
    --left;
    if (left > 0) return;
    children_left_.erase(parent);
    parents_.erase(parent);
  }

  const History& history_;
  StateDraft& state_;
  ObjectStore objects_;
  Builder builder_;
  SegmentSizes& sizes_;
  std::uint64_t long_line_bytes_ = 0;  // They are those of the open segment.
  std::unordered_map<BlobId, std::uint32_t> children_left_;
  LruCache<BlobId, Version> parents_{limits::kept_parent_bytes};
};

bool is_small(const BlobLoading& loading, const std::vector<Family>& families, std::size_t jobs) {
  if (jobs > limits::grown_blobs) return false;
  ObjectStore objects(loading.objects);
  std::uint64_t bytes = 0;
  // A file's later versions add little to its first, or else each other.
  for (const Family& family : families)
    bytes += objects.size_of(loading.history.name_of(family.jobs.back().blob)).value_or(0);
  return bytes <= limits::grown_blob_bytes;
}

unsigned threads_that_fit(std::size_t segment_bytes, unsigned rivals) {
  const std::uint64_t budget =
      std::max(limits::least_memory_budget, system::physical_memory() / 4) / (rivals + 1);
  const std::uint64_t each =
      limits::memory_per_segment_byte * std::max(segment_bytes, limits::usual_segment_bytes) +
      limits::kept_parent_bytes + limits::kept_delta_base_bytes;
  return static_cast<unsigned>(std::clamp<std::uint64_t>(budget / each, 1, usable_cores()));
}

}  // namespace

void load_blobs(const BlobLoading& loading, const std::vector<Family>& families, const UpdateOptions& options,
                Progress& progress) {
  std::size_t jobs = 0;
  for (const Family& family : families) jobs += family.jobs.size();
  const std::size_t done = loading.state.frozen.file ? 0 : loading.stored.figures().versions;
  SegmentSizes sizes(done + jobs);
  BuildOptions building = options.building;
  building.segment_bytes = SIZE_MAX;
  unsigned workers = 1;
  if (!is_small(loading, families, jobs)) {
    workers = options.threads > 0 ? options.threads : threads_that_fit(sizes.target(), options.rivals);
    building.grown_leaves = 0;
  }
  Batch batch(loading.stored, building, loading.sink);
  FamilyPool pool(families.size(), workers);
  Meter meter(progress, Progress::Phase::blobs, jobs);
  run_workers(workers, [&](unsigned worker, const std::atomic<bool>& failed) {
    FamilyLoader loader(loading, batch, sizes);
    for (std::optional<std::size_t> next = pool.take(worker); next && !failed; next = pool.take(worker))
      loader.load(families[*next], meter, failed);
    if (!failed) loader.flush();
  });
}

}  // namespace stoa::git
