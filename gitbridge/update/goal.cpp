#include "gitbridge/update/goal.hpp"

#include <algorithm>
#include <future>

#include "gitbridge/limits.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/stamp.hpp"

namespace stoa::git {
namespace {

std::optional<std::vector<CommitId>> ids_of(const History& history, std::span<const ObjectId> commits) {
  std::vector<CommitId> ids = history.find_commits(commits);
  return ids.size() == commits.size() ? std::optional(std::move(ids)) : std::nullopt;
}

bool has_anything_arrived(const Snapshot& snapshot, const Repository& repository, const Rewrites& rewrites) {
  ObjectStore objects(repository, rewrites);
  for (const OddBlob& odd : snapshot.state.odd_blobs()) {
    if (odd.cause == OddBlob::Cause::missing && objects.size_of(snapshot.history.name_of(odd.blob)))
      return true;
  }
  return std::ranges::any_of(snapshot.state.missing_trees(), [&](const MissingTree& tree) {
    return objects.size_of(tree.second).has_value();
  });
}

/// Of the main worktree, so that the manifest is the same from all of them.
std::string mailmap_in_head(const Repository& repository, const UpdateGoal& goal) {
  const std::optional<ObjectId> head =
      repository.git_dir() == repository.common_dir()
          ? repository.head()
          : ObjectId::from_hex(
                trimmed(run_git({"rev-parse", "--verify", "-q", "main-worktree/HEAD"}).output));
  if (!head || goal.tips.empty()) return {};
  ObjectStore objects(repository, goal.rewrites);
  const std::optional<ObjectId> blob = objects.look_up(*head, ".mailmap").blob;
  if (!blob || objects.size_of(*blob).value_or(UINT64_MAX) > limits::mailmap_bytes) return {};
  return std::string(objects.read(*blob, ObjectType::blob).value_or(Object()).bytes);
}

}  // namespace

UpdateGoal UpdateGoal::read(Repository& repository, const Manifest& base,
                            std::span<const ObjectId> extra_tips, bool will_update) {
  UpdateGoal goal{.repository = &repository, .extra_tips = {extra_tips.begin(), extra_tips.end()}};
  // Which files to stamp is known only from the settings, so those are read again after the stamp.
  goal.stamps.settings = settings_stamp(repository, repository.config());
  if (fits(base.stamps.settings, goal.stamps.settings)) {
    goal.config = base.config;
  } else {
    goal.config = goal.stamps.settings == unknown_stamp ? repository.config() : repository.read_config();
  }
  if (goal.config != repository.config()) goal.stamps.settings = unknown_stamp;
  repository.adopt(goal.config);
  goal.max_file_size = std::min(goal.config.size("stoa.maxfilesize", limits::default_max_file_size),
                                limits::largest_max_file_size);

  goal.stamps.objects = objects_stamp(repository);
  goal.stamps.settled = repository.has_plain_refs() && !goal.config.opaque ? settled_time() : 0;
  goal.stamps.refs = refs_stamp(repository, goal.stamps.settled);
  std::future<std::vector<ObjectId>> tips = std::async(read_tips, false);
  std::future<RefSurvey> surveying = std::async([&repository] { return survey_refs(repository); });
  if (will_update) prepare_object_stores(repository);
  RefSurvey survey = surveying.get();
  goal.rewrites = std::move(survey.rewrites);
  goal.odd_refs = std::move(survey.odd);
  goal.tips = tips.get();
  if (will_update) goal.mailmap = mailmap_in_head(repository, goal);
  if (goal.stamps.refs != refs_stamp(repository, goal.stamps.settled)) goal.stamps.refs = unknown_stamp;
  return goal;
}

bool UpdateGoal::is_met_by(const Snapshot& snapshot) const {
  const State& state = snapshot.state;
  if (!snapshot.exists() || state.header().max_file_size != max_file_size || state.rewrites() != rewrites ||
      ids_of(snapshot.history, tips) != state.tips() || !holds_all(snapshot, extra_tips)) {
    return false;
  }
  return state.header().lacks_objects == 0 || snapshot.manifest.stamps.objects == stamps.objects ||
         !has_anything_arrived(snapshot, *repository, rewrites);
}

bool holds_all(const Snapshot& snapshot, std::span<const ObjectId> commits) {
  const std::optional<std::vector<CommitId>> ids = ids_of(snapshot.history, commits);
  if (!ids) return false;
  const std::vector<CommitId> stale = snapshot.state.stale();
  if (stale.empty() || ids->empty()) return true;
  const std::vector<bool> reached = snapshot.state.graph().load().reachable(*ids);
  return std::ranges::none_of(stale, [&](CommitId commit) { return reached[raw(commit)]; });
}

}  // namespace stoa::git
