#include "gitbridge/update/blob_loader.hpp"

#include <algorithm>
#include <cassert>
#include <unordered_map>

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

/// One thread's share of the work. It writes only the states of its own families' blobs.
class FamilyLoader {
 public:
  FamilyLoader(Backlog& backlog, const ObjectStore& objects, Batch& batch)
      : backlog_(backlog), objects_(objects), builder_(batch) {}

  void load(const Family& family, Meter& meter, const std::atomic<bool>& failed) {
    for (const Job& job : family.jobs) {
      for (const BlobId parent : job.parents) ++parents_[parent].children_left;
    }
    for (const Job& job : family.jobs) {
      if (failed) return;
      load(job);
      for (const BlobId parent : job.parents) release(parent);
      meter.add(1);
    }
  }

  void finish() { builder_.flush(); }

 private:
  struct KeptParent {
    std::uint32_t children_left = 0;
    Version version;  // Its text may have been dropped.
  };

  std::shared_ptr<const Text> read(BlobId blob) {
    std::optional<Object> object = objects_.read(backlog_.name_of(blob), ObjectType::blob);
    return object ? std::make_shared<const Text>(object->bytes, std::move(object->owner)) : nullptr;
  }

  void load(const Job& job) {
    BlobStates& states = backlog_.state.blobs;
    const std::optional<std::uint64_t> size = objects_.size_of(backlog_.name_of(job.blob));
    if (size && *size > backlog_.state.max_file_size) {
      states.set(job.blob, {BlobKind::unread, *size});
      return;
    }
    Addition addition{.text = size ? read(job.blob) : nullptr, .label = raw(job.blob)};
    const BlobKind kind = addition.text ? classify(addition.text->bytes()) : BlobKind::missing;
    if (kind == BlobKind::missing || kind == BlobKind::binary) {
      states.set(job.blob, {kind, size.value_or(0)});
      return;
    }
    for (const BlobId parent : job.parents) {
      if (Version version = parent_version(parent); version.text)
        addition.parents.push_back(std::move(version));
    }
    const Version version = builder_.add(addition);
    states.set(job.blob, {kind, *size, version.id});
    if (const auto kept = parents_.find(job.blob); kept != parents_.end()) keep(kept->second, version);
  }

  /// Without a text if there is none to align with.
  Version parent_version(BlobId blob) {
    if (blob == no_blob || !backlog_.state.blobs[blob].is_indexed()) return {};
    KeptParent& kept = parents_[blob];
    if (kept.version.text) return kept.version;
    Version version{backlog_.state.blobs[blob].version(), read(blob)};
    if (version.text) keep(kept, version);
    return version;
  }

  void keep(KeptParent& kept, const Version& version) {
    if (kept_bytes_ > limits::kept_parent_bytes) {
      for (auto& [blob, parent] : parents_) parent.version.text.reset();
      kept_bytes_ = 0;
    }
    kept.version = version;
    kept_bytes_ += version.text->size();
  }

  void release(BlobId blob) {
    assert(parents_.contains(blob));
    const auto kept = parents_.find(blob);
    --kept->second.children_left;
    if (kept->second.children_left > 0) return;
    if (kept->second.version.text) kept_bytes_ -= kept->second.version.text->size();
    parents_.erase(kept);
  }

  Backlog& backlog_;
  ObjectStore objects_;
  Builder builder_;
  std::unordered_map<BlobId, KeptParent> parents_;
  std::size_t kept_bytes_ = 0;
};

}  // namespace

void load_blobs(Backlog& backlog, const std::vector<Family>& families, const SegmentSet& stored,
                const ObjectStore& objects, const UpdateOptions& options, const Batch::Sink& sink,
                Progress& progress) {
  assert(options.threads > 0);
  std::size_t jobs = 0;
  for (const Family& family : families) jobs += family.jobs.size();
  const bool grows = jobs <= limits::grown_blobs;
  const unsigned workers = grows ? 1 : options.threads;
  BuildOptions building = options.building;
  if (!grows) building.grown_leaves = 0;
  Batch batch(stored, building, sink);
  FamilyPool pool(families.size(), workers);
  Meter meter(progress, Progress::Phase::blobs, jobs);
  run_workers(workers, [&](unsigned worker, const std::atomic<bool>& failed) {
    FamilyLoader loader(backlog, objects, batch);
    for (std::optional<std::size_t> next = pool.take(worker); next && !failed; next = pool.take(worker))
      loader.load(families[*next], meter, failed);
    if (!failed) loader.finish();
  });
}

}  // namespace stoa::git
