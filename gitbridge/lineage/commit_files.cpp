#include "gitbridge/lineage/commit_files.hpp"

#include <algorithm>

#include "base/sorting.hpp"

namespace stoa::git {
namespace {

/// A text with more leaves than this is an idiom, which tells nothing of where a line went.
constexpr std::uint64_t most_leaves = 100;
/// The start of a longer line tells as much as all of it.
constexpr std::size_t longest_asked_text = 200;

/// Collects the paths at which one commit has a matching version.
class PathSink : public HitSink {
 public:
  PathSink(const Snapshot& snapshot, CommitId commit) : snapshot_(snapshot), commit_(commit) {}

  bool wants(VersionId version) override { return !paths_at(version).empty(); }
  Quota quota() const override { return Quota::one_match(); }
  bool take(VersionId version, std::vector<Hit>&& /*hits*/) override {
    std::ranges::copy(paths_at(version), std::back_inserter(paths));
    return true;
  }

  std::vector<PathId> paths;

 private:
  std::vector<PathId> paths_at(VersionId version) const {
    return paths_of(BlobId{snapshot_.segments.label_of(version)}, commit_, snapshot_);
  }

  const Snapshot& snapshot_;
  CommitId commit_;
};

std::unique_ptr<Matcher> matcher_for(std::string_view text) {
  return compile({.snippets = {std::string(text.substr(0, longest_asked_text))}, .exact = true});
}

bool are_too_many(const Candidates& candidates) {
  return candidates.everything || candidates.count > most_leaves;
}

}  // namespace

std::vector<PathId> paths_of(BlobId blob, CommitId commit, const Snapshot& snapshot) {
  const Graph& graph = snapshot.state.graph();
  const std::uint32_t preorder = graph.preorder(commit);
  thread_local std::vector<Transition> transitions;
  snapshot.history.read_transitions(blob, transitions);
  std::erase_if(transitions,
                [&](const Transition& one) { return !graph.subtree(one.commit).contains(preorder); });
  std::ranges::sort(transitions, {}, &Transition::path);
  // Along first parents a blob comes and goes in turn, so it is there after an odd number of transitions.
  std::vector<PathId> paths;
  for (const Transition& transition : transitions) {
    if (!paths.empty() && paths.back() == transition.path) {
      paths.pop_back();
    } else {
      paths.push_back(transition.path);
    }
  }
  return paths;
}

CommitFiles::CommitFiles(const ScopedSnapshot& scoped, FileReader& reader, StandsByPath& stands,
                         CommitId parent, CommitId child)
    : scoped_(scoped), reader_(reader), stands_(stands), commits_{parent, child} {
  if (scoped.graph().parents(child).size() == 1) edits_ = scoped.snapshot().history.edits_in(child);
}

FileEdit CommitFiles::edit_at(PathId path) const {
  if (!edits_)
    return {path, stands_[path].blob_in(commits_[old_side]), stands_[path].blob_in(commits_[new_side])};
  const auto found = std::ranges::lower_bound(*edits_, path, {}, &FileEdit::path);
  return found != edits_->end() && found->path == path ? *found : FileEdit{path};
}

const std::optional<std::vector<PathId>>& CommitFiles::paths_with(Side side, std::string_view text) {
  const auto [known, is_new] = answers_.try_emplace({side, std::string(text.substr(0, longest_asked_text))});
  if (!is_new) return known->second;
  const std::unique_ptr<Matcher> matcher = matcher_for(text);
  Searcher& searcher = reader_.searcher();
  const Candidates candidates = searcher.look_up(matcher->prefilter());
  if (are_too_many(candidates)) return known->second;
  PathSink sink(scoped_.snapshot(), commits_[side]);
  searcher.search(*matcher, candidates, sink);
  sort_distinct(sink.paths);
  return known->second = std::move(sink.paths);
}

bool CommitFiles::is_common(std::string_view text) const {
  return are_too_many(reader_.searcher().look_up(matcher_for(text)->prefilter()));
}

const FilePair& CommitFiles::compare(const FileEdit& before, const FileEdit& after) {
  const std::tuple key(before.path, before.before, after.path, after.after);
  if (const auto known = pairs_.find(key); known != pairs_.end()) return known->second;
  const auto half = [&](PathId path, BlobId blob) {
    return FilePair::Half{path, blob, reader_.can_read(blob) ? reader_.read(blob) : nullptr};
  };
  return pairs_
      .try_emplace(key, half(before.path, before.before), half(after.path, after.after),
                   CommonParts(scoped_.snapshot(), before.before, after.after))
      .first->second;
}

}  // namespace stoa::git
