#include "gitbridge/history/odd_blobs.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

namespace stoa::git {
namespace {

/// Returns why a blob is odd, or nothing if it is not.
std::optional<OddBlob::Cause> cause_of(BlobState blob, std::uint64_t max_file_size) {
  using enum OddBlob::Cause;
  if (blob.size() > max_file_size) return too_large;
  if (blob.kind() == BlobKind::binary) return binary;
  if (blob.kind() == BlobKind::missing) return missing;
  if (blob.kind() == BlobKind::lfs) return lfs;
  if (blob.kind() == BlobKind::submodule) return submodule;
  return std::nullopt;
}

/// Returns a commit that brings the blob and that a ref reaches, or `no_commit` if there is none.
CommitId witness_of(BlobId blob, const History& history, const IsReached& is_reached) {
  for (const Transition& transition : history.transitions_of(blob)) {
    if (transition.arrives && is_reached(transition.commit)) return transition.commit;
  }
  return no_commit;
}

/// Returns at how many paths the commits that refs reach put the blob.
std::uint64_t count_paths(BlobId blob, const History& history, const IsReached& is_reached) {
  std::set<PathId> paths;
  for (const Transition& transition : history.transitions_of(blob)) {
    if (transition.arrives && is_reached(transition.commit)) paths.insert(transition.path);
  }
  return paths.size();
}

}  // namespace

bool is_blind(BlobState blob, std::uint64_t max_file_size) {
  return blob.size() > max_file_size || (!blob.is_indexed() && blob.kind() != BlobKind::submodule);
}

std::vector<OddBlob> find_odd_blobs(const BlobStates& blobs, std::uint64_t max_file_size,
                                    const History& history, const IsReached& is_reached) {
  std::vector<OddBlob> odd;
  for (BlobId blob{blobs.frozen.size()}; raw(blob) < blobs.size(); blob = successor(blob)) {
    if (const std::optional<OddBlob::Cause> cause = cause_of(blobs[blob], max_file_size))
      odd.push_back({blob, *cause, witness_of(blob, history, is_reached)});
  }
  return odd;
}

void count_unsearched(const std::vector<OddBlob>& blobs, const History& history, const IsReached& is_reached,
                      UnsearchedObjects& counts) {
  using enum OddBlob::Cause;
  for (const OddBlob& odd : blobs) {
    const bool witness_holds = odd.witness != no_commit && is_reached(odd.witness);
    if (!witness_holds && witness_of(odd.blob, history, is_reached) == no_commit) continue;
    counts.binary += odd.cause == binary ? 1 : 0;
    counts.too_large += odd.cause == too_large ? 1 : 0;
    counts.missing += odd.cause == missing ? 1 : 0;
    counts.lfs += odd.cause == lfs ? 1 : 0;
    // One blob stands for all submodules, so they are told apart by their paths.
    counts.submodules += odd.cause == submodule ? count_paths(odd.blob, history, is_reached) : 0;
  }
}

void BlindTransitions::write(std::vector<Transition> transitions, CheckedFileWriter& file) {
  std::ranges::stable_sort(transitions, {}, &Transition::path);
  std::vector<Stored> stored;
  stored.reserve(transitions.size());
  for (const Transition& transition : transitions)
    stored.push_back({transition.path, transition.commit, transition.blob, transition.arrives ? 1U : 0U});
  std::vector<std::uint32_t> by_commit(transitions.size());
  std::iota(by_commit.begin(), by_commit.end(), 0);
  std::ranges::stable_sort(by_commit, {}, [&](std::uint32_t index) { return transitions[index].commit; });
  file.add(stored);
  file.add(by_commit);
}

void BlindTransitions::at(PathId path, std::vector<Transition>& transitions) const {
  for (std::uint32_t next = transitions_.lower_bound(path, &Stored::path);
       next < transitions_.size() && transitions_[next].path == path; ++next)
    transitions.push_back(transitions_[next].transition());
}

void BlindTransitions::in(CommitId commit, std::vector<Transition>& transitions) const {
  const auto commit_of = [&](std::uint32_t index) { return transitions_[index].commit; };
  for (std::uint32_t next = by_commit_.lower_bound(commit, commit_of);
       next < by_commit_.size() && commit_of(by_commit_[next]) == commit; ++next)
    transitions.push_back(transitions_[by_commit_[next]].transition());
}

void BlindTransitions::all(std::vector<Transition>& transitions) const {
  for (const Stored stored : transitions_.slice(0, transitions_.size()))
    transitions.push_back(stored.transition());
}

}  // namespace stoa::git
