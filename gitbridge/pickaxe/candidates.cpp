#include "gitbridge/pickaxe/candidates.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa::git {
namespace {

/// Returns whether each blob arrives at as many paths as it leaves.
bool only_moves_files(const std::vector<MatchedChange>& files) {
  std::map<BlobId, int> copies;
  for (const MatchedChange& file : files) {
    if (file.change.after != nullptr) ++copies[file.change.after->blob];
    if (file.change.before != nullptr) --copies[file.change.before->blob];
  }
  return std::ranges::all_of(copies, [](const auto& blob) { return blob.second == 0; });
}

}  // namespace

CandidateCollector::CandidateCollector(const ScopedSnapshot& scoped, DiffOptions options)
    : scoped_(scoped), options_(options) {
  if (options.other_parents || options.copies_harder) sums_.emplace(scoped.graph());
}

bool CandidateCollector::is_compared(CommitId commit) const {
  return scoped_.selection().rank_of(commit) != unranked &&
         (options_.merges || scoped_.graph().parents(commit).size() < 2);
}

void CandidateCollector::track(const MatchedChange& file,
                               const std::function<std::uint64_t(const BlobCensus::Entry&)>& fingerprint) {
  if (!sums_) return;
  const FileChange& change = file.change;
  if (change.before != nullptr) sums_->remove(change.commit, file.path, fingerprint(*change.before));
  if (change.after != nullptr) sums_->add(change.commit, file.path, fingerprint(*change.after));
}

void CandidateCollector::add(const MatchedChange& file) {
  if (is_compared(file.change.commit)) commits_[file.change.commit].files.push_back(file);
}

void CandidateCollector::add_unsearched(const Transition& transition) {
  if (is_compared(transition.commit)) commits_[transition.commit].unsearched.push_back(transition);
  if (!sums_) return;
  // The complement keeps these fingerprints apart from those of track(), which are small numbers.
  const std::uint64_t fingerprint = ~std::uint64_t{raw(transition.blob)};
  if (scoped_.snapshot().state.blob(transition.blob).kind() == BlobKind::submodule) {
    // All submodules are one blob, so each commit that changes one leaves a mark that is never taken away.
    sums_->add(transition.commit, transition.path, ~std::uint64_t{raw(transition.commit)});
  } else if (transition.arrives) {
    sums_->add(transition.commit, transition.path, fingerprint);
  } else {
    sums_->remove(transition.commit, transition.path, fingerprint);
  }
}

bool CandidateCollector::add_submodules() {
  const Snapshot& snapshot = scoped_.snapshot();
  if (!snapshot.state.has(BlobKind::submodule)) return true;
  // Format 1 does not say when a submodule moves on.
  if (snapshot.manifest.format == 1) return false;
  for (const OddBlob& odd : snapshot.state.odd_blobs()) {
    if (odd.cause != OddBlob::Cause::submodule) continue;
    for (const Transition& transition : snapshot.history.transitions_of(odd.blob)) {
      if (scoped_.has_path(transition.path)) add_unsearched(transition);
    }
  }
  return true;
}

void CandidateCollector::add_unexplained(CommitId commit) {
  if (is_compared(commit)) commits_[commit].is_incomplete = true;
}

std::vector<PathId> CandidateCollector::changed_paths() const {
  std::vector<PathId> paths;
  for (const auto& [commit, changes] : commits_) {
    for (const MatchedChange& file : changes.files) paths.push_back(file.path);
  }
  return paths;
}

UnsureCommit CandidateCollector::classify(CommitId commit, const CommitChanges& changes) const {
  UnsureCommit unsure{commit};
  if (!changes.is_fully_known() || scoped_.graph().parents(commit).size() != 1) return unsure;
  const auto all_are = [&](Transition::Kind kind) {
    return std::ranges::all_of(changes.files,
                               [&](const MatchedChange& file) { return file.change.kind == kind; });
  };
  if (all_are(Transition::Kind::edit)) {
    unsure.kind = UnsureCommit::Kind::edits;
    for (const MatchedChange& file : changes.files)
      unsure.edited.emplace_back(scoped_.snapshot().history.name_of(file.path));
  } else if (all_are(Transition::Kind::whole_file) && only_moves_files(changes.files)) {
    unsure.kind = UnsureCommit::Kind::exact_renames;
  }
  return unsure;
}

// A new file without a match counts if git takes it for a copy of an unchanged file that has one.
void CandidateCollector::add_possible_copies() {
  for (const Transition& transition : scoped_.snapshot().history.all_transitions()) {
    // Under -R, it is a deleted file that is new.
    if (transition.kind != Transition::Kind::edit && sums_->has_files(transition.commit) &&
        scoped_.has_path(transition.path))
      add_unexplained(transition.commit);
  }
  if (!options_.other_parents) return;
  // The transitions do not tell which files are new against a later parent.
  for (CommitId commit{}; raw(commit) < scoped_.graph().size(); commit = successor(commit)) {
    if (scoped_.graph().parents(commit).size() > 1 && sums_->has_files(commit)) add_unexplained(commit);
  }
}

PickaxeCandidates CandidateCollector::finish(const Judge& judge) {
  if (sums_) sums_->finish();
  if (options_.other_parents) {
    for (const CommitId merge : sums_->differing_merges()) add_unexplained(merge);
  }
  if (options_.copies_harder) add_possible_copies();
  const MissingObjects missing(scoped_);
  PickaxeCandidates found;
  for (const auto& [commit, changes] : commits_) {
    if (missing.are_needed_by(commit)) {
      found.unreadable.push_back(commit);
      continue;
    }
    found.commits.push_back(commit);
    if (std::optional<UnsureCommit> unsure = judge(commit, changes))
      found.unsure.push_back(std::move(*unsure));
  }
  return found;
}

MissingObjects::MissingObjects(const ScopedSnapshot& scoped) : scoped_(scoped) {
  for (const auto& [commit, tree] : scoped.snapshot().state.missing_trees()) lacking_trees_.push_back(commit);
  sort_distinct(lacking_trees_);
}

bool MissingObjects::are_needed_by(CommitId commit) const {
  const State& state = scoped_.snapshot().state;
  if (std::ranges::binary_search(lacking_trees_, commit)) return true;
  if (!state.has(BlobKind::missing)) return false;
  return std::ranges::any_of(state.blind_transitions_in(commit), [&](const Transition& transition) {
    return state.blob(transition.blob).kind() == BlobKind::missing && scoped_.has_path(transition.path);
  });
}

}  // namespace stoa::git
