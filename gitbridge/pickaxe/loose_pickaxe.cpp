#include "gitbridge/pickaxe/loose_pickaxe.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "base/workers.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/pickaxe/kept_lines.hpp"
#include "gitbridge/pickaxe/merge_sums.hpp"
#include "gitbridge/pickaxe/posix_matcher.hpp"
#include "gitbridge/pickaxe/sure_changes.hpp"

namespace stoa::git {
namespace {

/// Judges by some blobs that are spread over all.
bool matches_too_many_lines(const Snapshot& snapshot, BlobSearch& search) {
  constexpr std::uint64_t few_candidates = 20'000;
  constexpr std::uint64_t samples = 100;
  if (search.candidates().count <= few_candidates) return false;
  std::uint64_t lines = 0;
  for (std::uint64_t sample = 0; sample < samples && snapshot.state.blobs() > 0; ++sample) {
    const BlobState blob =
        snapshot.state.blob(BlobId{static_cast<std::uint32_t>(sample * snapshot.state.blobs() / samples)});
    if (blob.is_indexed())
      lines += matches_in(search.searcher().text(blob.version())->bytes(), search.matcher()).size();
  }
  return lines * snapshot.state.blobs() / samples > limits::pickaxe_lines;
}

std::vector<std::uint64_t> sorted_lines(const Findings& findings) {
  std::vector<std::uint64_t> keys(findings.size());
  std::ranges::transform(findings, keys.begin(),
                         [](const Finding& one) { return key_of(*one.details, Tally::lines_by_end); });
  std::ranges::sort(keys);
  return keys;
}

/// A change to a matching file that may put its commit into the log.
struct Suspect {
  PathId path{};
  FileChange change;
};

bool changes_lines(const FileChange& change) {
  if (change.before == nullptr || change.after == nullptr) return true;
  return change.before->findings != change.after->findings &&
         sorted_lines(*change.before->findings) != sorted_lines(*change.after->findings);
}

/// Of changes that keep all matching lines, those whose diffs may show one anyway.
std::vector<Suspect> possible_moves(std::vector<Suspect> edits, const Snapshot& snapshot,
                                    const BlobSearch& search) {
  constexpr std::size_t edits_per_task = 128;
  constexpr std::size_t kept_text_bytes = std::size_t{2} << 20;
  const auto version_of = [&](const BlobCensus::Entry* entry) {
    return snapshot.state.blob(entry->blob).version();
  };
  // In this order each version is read from one just before it.
  std::ranges::sort(edits, {}, [&](const Suspect& edit) { return version_of(edit.change.after); });
  std::vector<std::optional<Searcher>> readers(search.threads());
  share_out((edits.size() + edits_per_task - 1) / edits_per_task, search.threads(),
            [&](unsigned worker, std::size_t task) {
              if (!readers[worker])
                readers[worker].emplace(snapshot.segments).keep_texts_up_to(kept_text_bytes);
              const std::size_t first = task * edits_per_task;
              for (Suspect& edit :
                   std::span(edits).subspan(first, std::min(edits_per_task, edits.size() - first))) {
                const auto before = readers[worker]->text(version_of(edit.change.before));
                const auto after = readers[worker]->text(version_of(edit.change.after));
                if (diff_keeps_matching_lines(before->bytes(), after->bytes(), search.matcher()))
                  edit.change.after = nullptr;
              }
            });
  std::erase_if(edits, [](const Suspect& edit) { return edit.change.after == nullptr; });
  return edits;
}

class LooseSearch {
 public:
  LooseSearch(const ScopedSnapshot& scoped, const LoosePickaxe& pickaxe, LogReach reach, BlobSearch& search)
      : scoped_(scoped),
        snapshot_(scoped.snapshot()),
        pickaxe_(pickaxe),
        reach_(reach),
        search_(search),
        census_(search, {.per_line = 1}, false) {
    if (reach.other_parents) sums_.emplace(scoped.graph());
  }

  /// With `any_edit`, each change to a file that matches counts.
  void add_searched_files(bool any_edit) {
    std::vector<Suspect> keep_lines;
    for (const MatchedPath& path : matched_paths(scoped_, census_)) {
      for (const FileChange& change : path.all_changes()) {
        if (change.before != nullptr) add_to_sums({change.before->blob, path.path(), change.commit, false});
        if (change.after != nullptr) add_to_sums({change.after->blob, path.path(), change.commit, true});
        if (!is_compared(change.commit)) continue;
        if (any_edit || reach_.copies || changes_lines(change)) {
          suspects_[change.commit].push_back({path.path(), change});
        } else if (pickaxe_.in_diffs) {
          keep_lines.push_back({path.path(), change});
        }
      }
    }
    for (const Suspect& edit : possible_moves(std::move(keep_lines), snapshot_, search_))
      suspects_[edit.change.commit].push_back(edit);
  }

  void add_unsearched_files(bool with_submodules) {
    for (const OddBlob& odd : snapshot_.state.odd_blobs()) {
      if (odd.cause == OddBlob::Cause::lfs || (odd.cause == OddBlob::Cause::submodule && !with_submodules))
        continue;
      for (const Event& event : snapshot_.history.events_of(odd.blob)) {
        if (!scoped_.has_path(event.path)) continue;
        if (odd.cause == OddBlob::Cause::missing) unreadable_.insert(event.commit);
        const bool is_passed_over =
            odd.cause == OddBlob::Cause::binary && pickaxe_.in_diffs && !reach_.binary;
        is_passed_over ? binary_.push_back(event) : add_unseen(event);
      }
    }
    for (const MissingTree& tree : snapshot_.state.missing_trees()) {
      unreadable_.insert(tree.commit);
      unseen_.insert(tree.commit);
    }
  }

  PickaxeCandidates candidates() && {
    const DiffAttributes attributes = read_attributes();
    for (const Event& event : binary_) {
      if (attributes.may_force_text(event.path)) add_unseen(event);
    }
    for (const CommitId merge : sums_ ? std::move(*sums_).differing_merges() : std::vector<CommitId>())
      unseen_.insert(merge);
    for (const CommitId commit : unseen_) suspects_.try_emplace(commit);
    SureChanges sure(scoped_, attributes, pickaxe_.expression, pickaxe_.ignore_case);
    PickaxeCandidates found;
    for (const auto& [commit, suspects] : suspects_) {
      if (!is_compared(commit)) continue;
      if (unreadable_.contains(commit)) {
        ++found.unreadable;
        continue;
      }
      found.commits.push_back(commit);
      const auto is_shown = [&](const Suspect& suspect) {
        return sure.shows_in_diff(suspect.path, suspect.change);
      };
      if (!pickaxe_.in_diffs || std::ranges::none_of(suspects, is_shown))
        found.doubts.push_back(doubt_of(commit, suspects));
    }
    return found;
  }

 private:
  bool is_compared(CommitId commit) const {
    return scoped_.selection().rank_of(commit) != unranked &&
           (reach_.merges || scoped_.graph().parents(commit).size() < 2);
  }

  void add_to_sums(const Event& event) {
    if (sums_) sums_->add(event.commit, event.path, raw(event.blob), event.arrives);
  }

  void add_unseen(const Event& event) {
    // All submodules are one blob, so there the commit stands for the content.
    if (snapshot_.state.blob(event.blob).kind() != BlobKind::submodule) {
      add_to_sums(event);
    } else if (sums_) {
      sums_->add(event.commit, event.path, ~std::uint64_t{raw(event.commit)}, true);
    }
    unseen_.insert(event.commit);
  }

  DiffAttributes read_attributes() const {
    std::vector<PathId> paths(binary_.size());
    std::ranges::transform(binary_, paths.begin(), &Event::path);
    for (const auto& [commit, suspects] : suspects_) {
      if (pickaxe_.in_diffs) std::ranges::transform(suspects, std::back_inserter(paths), &Suspect::path);
    }
    return {scoped_, std::move(paths)};
  }

  Doubt doubt_of(CommitId commit, const std::vector<Suspect>& suspects) const {
    Doubt doubt{commit};
    if (unseen_.contains(commit) || scoped_.graph().parents(commit).size() != 1) return doubt;
    std::map<BlobId, int> copies;
    for (const auto& [path, change] : suspects) {
      if (change.kind == Event::Kind::unknown) return {commit};
      if (change.kind == Event::Kind::edit) doubt.edited.emplace_back(snapshot_.history.name_of(path));
      if (change.kind == Event::Kind::whole_file)
        change.after != nullptr ? ++copies[change.after->blob] : --copies[change.before->blob];
    }
    if (copies.empty()) {
      doubt.kind = Doubt::Kind::edits;
    } else if (doubt.edited.empty() &&
               std::ranges::all_of(copies, [](const auto& blob) { return blob.second == 0; })) {
      doubt.kind = Doubt::Kind::exact_renames;
    }
    return doubt;
  }

  const ScopedSnapshot& scoped_;
  const Snapshot& snapshot_;
  const LoosePickaxe& pickaxe_;
  LogReach reach_;
  BlobSearch& search_;
  BlobCensus census_;
  std::optional<MergeSums> sums_;
  std::map<CommitId, std::vector<Suspect>> suspects_;
  std::vector<Event> binary_;  // They count only if an attribute says so.
  std::set<CommitId> unseen_;  // They change something that the index cannot see into.
  std::set<CommitId> unreadable_;
};

}  // namespace

std::optional<PickaxeCandidates> loose_candidates(const ScopedSnapshot& scoped, const LoosePickaxe& pickaxe,
                                                  LogReach reach) {
  const std::optional<LoosenedExpression> expression = loosen_posix(pickaxe.expression, pickaxe.ignore_case);
  if (!expression) return std::nullopt;
  const bool spans_lines = expression->crosses_lines && !pickaxe.in_diffs;
  const std::unique_ptr<PosixMatcher> matcher = PosixMatcher::of(*expression, spans_lines);
  if (!matcher) return std::nullopt;
  BlobSearch search(scoped, {.pattern = {.syntax = Pattern::Syntax::regex, .exact = true}}, *matcher);
  if (spans_lines ? search.searcher().will_scan(*matcher, search.candidates())
                  : matches_too_many_lines(scoped.snapshot(), search))
    return std::nullopt;
  const Snapshot& snapshot = scoped.snapshot();
  // Format 1 does not say when a submodule moves on.
  if (matcher->may_match_submodule() && snapshot.manifest.format == 1 &&
      snapshot.state.has(BlobKind::submodule))
    return std::nullopt;
  LooseSearch loose(scoped, pickaxe, reach, search);
  loose.add_unsearched_files(matcher->may_match_submodule());
  loose.add_searched_files(spans_lines);
  return std::move(loose).candidates();
}

}  // namespace stoa::git
