#include "gitbridge/pickaxe/snippet_pickaxe.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>

#include "base/hex.hpp"
#include "base/workers.hpp"
#include "gitbridge/search/blind_spots.hpp"

namespace stoa::git {
namespace {

/// Counts as git does, which goes on after the end of each occurrence. Null stands for a version without any.
std::int64_t count_without_overlaps(const BlobCensus::Entry* version) {
  if (version == nullptr) return 0;
  if (version->findings == nullptr) return version->apart;
  std::int64_t count = 0;
  Offset counted_up_to = 0;
  for (const Finding& finding : *version->findings) {
    if (finding.offset < counted_up_to) continue;
    ++count;
    counted_up_to = finding.offset + finding.details->length;
  }
  return count;
}

/// Returns whether the snippet fits into the line that git takes for a submodule's content, with some id.
bool may_lie_in_submodule_line(std::string_view snippet) {
  constexpr char any_digit = '\0';
  const auto fits = [](char in_line, char in_snippet) {
    const bool is_digit = hex_digits.find(in_snippet) != std::string_view::npos;
    return in_line == any_digit ? is_digit : in_line == in_snippet;
  };
  // An id of SHA-1 has 40 digits, and one of SHA-256 has 64.
  return std::ranges::any_of(std::array{40, 64}, [&](int digits) {
    const std::string line = "Subproject commit " + std::string(digits, any_digit) + '\n';
    return std::search(line.begin(), line.end(), snippet.begin(), snippet.end(), fits) != line.end();
  });
}

/// Returns the changes at a path that can put their commits into the log. Any thread may call it.
std::vector<MatchedChange> changes_that_count(const MatchedPath& path, DiffOptions options) {
  std::vector<MatchedChange> files;
  // A file that keeps its count may still be paired with a copy that has another.
  for (const FileChange& change : options.copies ? path.all_changes() : path.changes()) {
    const std::int64_t gain = count_without_overlaps(change.after) - count_without_overlaps(change.before);
    if (gain != 0 || options.copies) files.push_back({path.path(), change, gain});
  }
  return files;
}

/// Returns whether some count changes however git pairs the files. `unsearched` has all of the commit's
/// changes to versions that were not searched, also at paths without a match.
bool changes_a_count(const std::vector<MatchedChange>& files, const std::vector<Transition>& unsearched) {
  std::int64_t net = 0;
  for (const MatchedChange& file : files) {
    // A file that stays at its path is no part of a rename.
    if (file.change.kind == Transition::Kind::edit && file.gain != 0 &&
        std::ranges::find(unsearched, file.path, &Transition::path) == unsearched.end())
      return true;
    net += file.gain;
  }
  // What a commit gains may have come from an unsearched file that it took away, and the other way round.
  const bool offsetting_file_arrives = net < 0;
  return net != 0 &&
         std::ranges::find(unsearched, offsetting_file_arrives, &Transition::arrives) == unsearched.end();
}

/// Returns whether, for each file that is added, one with as many occurrences is deleted.
bool can_pair(const std::vector<MatchedChange>& files) {
  std::map<std::int64_t, int> unpaired;
  for (const MatchedChange& file : files) unpaired[std::abs(file.gain)] += file.gain > 0 ? 1 : -1;
  return std::ranges::all_of(unpaired, [](const auto& count) { return count.second == 0; });
}

class SnippetSearch {
 public:
  SnippetSearch(const ScopedSnapshot& scoped, const BlobSearch& search, DiffOptions options)
      : scoped_(scoped), options_(options), blind_spots_(scoped, search), collector_(scoped, options) {}

  void add(PathId path, const std::vector<MatchedChange>& files) {
    // Without copies, git compares only counts, so versions with equal counts are the same to it.
    const auto fingerprint = [&](const BlobCensus::Entry& version) -> std::uint64_t {
      return options_.copies ? raw(version.blob) : count_without_overlaps(&version);
    };
    for (const MatchedChange& file : files) {
      collector_.track(file, fingerprint);
      collector_.add(file);
    }
    for (const Transition& transition : blind_spots_.transitions_at(path))
      collector_.add_unsearched(transition);
  }

  bool add_submodules() { return collector_.add_submodules(); }

  PickaxeCandidates candidates() && {
    return collector_.finish(
        [&](CommitId commit, const CommitChanges& changes) { return judge(commit, changes); });
  }

 private:
  std::optional<UnsureCommit> judge(CommitId commit, const CommitChanges& changes) const {
    const std::size_t parents = scoped_.graph().parents(commit).size();
    if (parents == 0 && !changes.files.empty()) return UnsureCommit{commit, UnsureCommit::Kind::root};
    if (parents != 1 || changes.is_incomplete) return UnsureCommit{commit};
    // The blind spots lack the submodules, and the collector lacks the paths without a match.
    std::vector<Transition> unsearched = blind_spots_.transitions_in(commit);
    unsearched.insert(unsearched.end(), changes.unsearched.begin(), changes.unsearched.end());
    if (changes_a_count(changes.files, unsearched)) return std::nullopt;

    UnsureCommit unsure = collector_.classify(commit, changes);
    const auto is_whole_file = [](const MatchedChange& file) {
      return file.change.kind == Transition::Kind::whole_file;
    };
    if (unsure.kind != UnsureCommit::Kind::other || !unsearched.empty() ||
        !std::ranges::all_of(changes.files, is_whole_file))
      return unsure;
    // Files only come and go, so the commit counts unless renames pair them all.
    if (!can_pair(changes.files)) return std::nullopt;
    unsure.kind = UnsureCommit::Kind::renames;
    for (const MatchedChange& file : changes.files)
      unsure.gains.emplace(scoped_.snapshot().history.name_of(file.path), file.gain);
    return unsure;
  }

  const ScopedSnapshot& scoped_;
  DiffOptions options_;
  BlindSpots blind_spots_;
  CandidateCollector collector_;
};

}  // namespace

std::optional<PickaxeCandidates> snippet_candidates(const ScopedSnapshot& scoped, const std::string& snippet,
                                                    DiffOptions options) {
  const Query query{.pattern = {.snippets = {snippet}, .exact = true}, .binary = options.binary};
  const std::unique_ptr<Matcher> matcher = compile(query.pattern);
  BlobSearch search(scoped, query, *matcher);
  const BlobCensus census(search, {}, BlobCensus::Detail::raw_counts);
  const std::vector<MatchedPath> paths = matched_paths(census);
  std::vector<std::vector<MatchedChange>> files(paths.size());
  share_out_items(paths.size(), census.useful_threads(), [&](unsigned, std::size_t next) {
    files[next] = changes_that_count(paths[next], options);
  });
  SnippetSearch found(scoped, search, options);
  if (may_lie_in_submodule_line(snippet) && !found.add_submodules()) return std::nullopt;
  for (std::size_t next = 0; next < paths.size(); ++next) found.add(paths[next].path(), files[next]);
  return std::move(found).candidates();
}

}  // namespace stoa::git
