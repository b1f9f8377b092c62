#include "gitbridge/pickaxe/regex_pickaxe.hpp"

#include <algorithm>

#include "base/workers.hpp"
#include "gitbridge/changes/path_lines.hpp"
#include "gitbridge/limits.hpp"
#include "gitbridge/pickaxe/kept_lines.hpp"
#include "gitbridge/pickaxe/posix_matcher.hpp"
#include "gitbridge/pickaxe/sure_changes.hpp"

namespace stoa::git {
namespace {

/// Estimates the matching lines of all versions from a sample that is spread evenly over the blobs.
bool matches_too_many_lines(const Snapshot& snapshot, BlobSearch& search) {
  // With so few places to look at, the search is over before a sample would pay.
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

/// Returns whether the two versions differ in their matching lines, whatever the order of those.
bool changes_lines(const FileChange& change) {
  if (change.before == nullptr || change.after == nullptr) return true;
  return change.before->findings != change.after->findings &&
         sorted_lines(*change.before->findings) != sorted_lines(*change.after->findings);
}

/// Takes edits that keep all matching lines, and returns those whose diffs may show one anyway.
std::vector<MatchedChange> possible_moves(std::vector<MatchedChange> edits, const Snapshot& snapshot,
                                          const BlobSearch& search) {
  // A task is a run of neighbouring versions, and its thread keeps the last few texts for the next edit.
  constexpr std::size_t edits_per_task = 128;
  constexpr std::size_t kept_text_bytes = std::size_t{2} << 20;
  const auto version_of = [&](const BlobCensus::Entry* entry) {
    return snapshot.state.blob(entry->blob).version();
  };
  // In this order each version is read from one just before it.
  std::ranges::sort(edits, {}, [&](const MatchedChange& edit) { return version_of(edit.change.after); });
  std::vector<std::optional<Searcher>> readers(search.threads());
  std::vector<std::vector<MatchedChange>> moves((edits.size() + edits_per_task - 1) / edits_per_task);
  share_out(moves.size(), search.threads(), [&](unsigned worker, std::size_t task) {
    std::optional<Searcher>& reader = readers[worker];
    if (!reader) {
      reader.emplace(snapshot.segments);
      reader->keep_texts_up_to(kept_text_bytes);
    }
    const std::size_t first = task * edits_per_task;
    for (const MatchedChange& edit :
         std::span(edits).subspan(first, std::min(edits_per_task, edits.size() - first))) {
      const auto before = reader->text(version_of(edit.change.before));
      const auto after = reader->text(version_of(edit.change.after));
      if (!diff_keeps_matching_lines(before->bytes(), after->bytes(), search.matcher()))
        moves[task].push_back(edit);
    }
  });
  std::vector<MatchedChange> all;
  for (const std::vector<MatchedChange>& some : moves) all.insert(all.end(), some.begin(), some.end());
  return all;
}

class RegexSearch {
 public:
  RegexSearch(const ScopedSnapshot& scoped, const RegexPickaxe& pickaxe, DiffOptions options,
              BlobSearch& search)
      : scoped_(scoped),
        snapshot_(scoped.snapshot()),
        pickaxe_(pickaxe),
        options_(options),
        search_(search),
        census_(search, {.per_line = 1}, BlobCensus::Detail::raw_lines),
        collector_(scoped, options) {}

  /// With `any_edit`, each change to a file that matches counts, and not only one to its matching lines.
  void add_searched_files(bool any_edit) {
    std::vector<MatchedChange> keep_lines;
    for (const MatchedPath& path : matched_paths(census_)) {
      for (const FileChange& change : path.all_changes()) {
        const MatchedChange file{path.path(), change};
        collector_.track(file, [](const BlobCensus::Entry& version) { return raw(version.blob); });
        if (!collector_.is_compared(change.commit)) continue;
        if (any_edit || options_.copies || changes_lines(change)) {
          collector_.add(file);
        } else if (pickaxe_.in_diffs) {
          keep_lines.push_back(file);
        }
      }
    }
    for (const MatchedChange& file : possible_moves(std::move(keep_lines), snapshot_, search_))
      collector_.add(file);
  }

  bool add_submodules() { return collector_.add_submodules(); }

  void add_unsearched_files() {
    for (const OddBlob& odd : snapshot_.state.odd_blobs()) {
      // An LFS pointer is searched like any text, and git too looks only at the pointer.
      if (odd.cause == OddBlob::Cause::lfs || odd.cause == OddBlob::Cause::submodule) continue;
      const bool is_passed_over =
          odd.cause == OddBlob::Cause::binary && pickaxe_.in_diffs && !options_.binary;
      for (const Transition& transition : snapshot_.history.transitions_of(odd.blob)) {
        if (!scoped_.has_path(transition.path)) continue;
        if (is_passed_over) {
          binary_.push_back(transition);
        } else {
          collector_.add_unsearched(transition);
        }
      }
    }
    for (const auto& [commit, tree] : snapshot_.state.missing_trees()) collector_.add_unexplained(commit);
  }

  PickaxeCandidates candidates() && {
    const DiffAttributes attributes = read_attributes();
    for (const Transition& transition : binary_) {
      if (attributes.may_force_text(transition.path)) collector_.add_unsearched(transition);
    }
    SureChanges sure(scoped_, attributes, pickaxe_.expression, pickaxe_.ignore_case);
    const auto is_shown = [&](const MatchedChange& file) {
      return sure.shows_in_diff(file.path, file.change);
    };
    return collector_.finish(
        [&](CommitId commit, const CommitChanges& changes) -> std::optional<UnsureCommit> {
          if (pickaxe_.in_diffs && std::ranges::any_of(changes.files, is_shown)) return std::nullopt;
          return collector_.classify(commit, changes);
        });
  }

 private:
  /// Only -G tells binary files from text, so no other pickaxe asks git about any path.
  DiffAttributes read_attributes() const {
    std::vector<PathId> paths = pickaxe_.in_diffs ? collector_.changed_paths() : std::vector<PathId>();
    for (const Transition& transition : binary_) paths.push_back(transition.path);
    return {scoped_, std::move(paths)};
  }

  const ScopedSnapshot& scoped_;
  const Snapshot& snapshot_;
  const RegexPickaxe& pickaxe_;
  DiffOptions options_;
  BlobSearch& search_;
  BlobCensus census_;
  CandidateCollector collector_;
  std::vector<Transition> binary_;  // They count only if an attribute makes git compare them as text.
};

}  // namespace

std::optional<PickaxeCandidates> regex_candidates(const ScopedSnapshot& scoped, const RegexPickaxe& pickaxe,
                                                  DiffOptions options) {
  const std::optional<WidenedExpression> expression = widen_posix(pickaxe.expression, pickaxe.ignore_case);
  if (!expression) return std::nullopt;
  // -G matches each line of a diff alone, while -S matches whole files.
  const bool crosses_lines = expression->crosses_lines && !pickaxe.in_diffs;
  const std::unique_ptr<PosixMatcher> matcher = PosixMatcher::of(*expression, /*every_line=*/crosses_lines);
  if (!matcher) return std::nullopt;
  BlobSearch search(scoped, {.pattern = {.syntax = Pattern::Syntax::regex, .exact = true}}, *matcher);
  if (crosses_lines ? search.searcher().will_scan(*matcher, search.candidates())
                    : matches_too_many_lines(scoped.snapshot(), search))
    return std::nullopt;
  RegexSearch found(scoped, pickaxe, options, search);
  if (matcher->may_match_submodule() && !found.add_submodules()) return std::nullopt;
  found.add_unsearched_files();
  found.add_searched_files(/*any_edit=*/crosses_lines);
  return std::move(found).candidates();
}

}  // namespace stoa::git
