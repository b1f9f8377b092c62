#include "gitbridge/update/goal.hpp"

#include <algorithm>
#include <future>

#include "gitbridge/limits.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/stamp.hpp"

namespace stoa::git {
namespace {

/// Returns the ids of the commits, or nothing if the history lacks one.
std::optional<std::vector<CommitId>> ids_of(const History& history, std::span<const ObjectId> commits) {
  std::vector<CommitId> ids = history.find_commits(commits);
  return ids.size() == commits.size() ? std::optional(std::move(ids)) : std::nullopt;
}

/// With more than this many changed refs, git lists all.
constexpr std::size_t most_changed_refs = 128;

/// Fills in the goal's refs by asking git only about those that may differ from the stored table. Returns
/// false if that will not do, and git must list all refs.
bool read_changed_refs(UpdateGoal& goal, const Snapshot& base) {
  // A commit that is stale or lacks a tree may be read again under a new id, which the table would not have.
  if (!base.refs || !base.state.stale().empty() || !base.state.missing_trees().empty()) return false;
  const std::optional<std::set<std::string>> names = base.refs->changed_in(goal.ref_files);
  const auto has_changed = [&](const std::string& name) { return names->contains(name); };
  if (!names || names->size() > most_changed_refs ||
      std::ranges::any_of(base.manifest.odd_refs.stray_files, has_changed))
    return false;
  const std::optional<std::vector<Ref>> found = look_up_refs(*names);
  if (!found) return false;
  for (const std::string& name : *names) {
    const auto ref = std::ranges::find(*found, name, &Ref::name);
    goal.refs.push_back(ref != found->end() ? *ref : Ref{name});
    if (ref != found->end()) goal.tips.push_back(*ref->commit);
  }
  for (const ObjectId& head : goal.ref_files.detached_heads) {
    // A HEAD that is not indexed yet might name a tag, and then its id is not the tip.
    if (!base.history.find_commit(head) && peel({head}).at(0).id != head) return false;
    goal.tips.push_back(head);
  }
  goal.known_refs = base.refs;
  goal.rewrites = base.state.rewrites();
  goal.odd_refs = base.manifest.odd_refs;
  return true;
}

/// Fills in the goal's refs, tips and rewrites.
void read_refs(UpdateGoal& goal, const Snapshot& base) {
  goal.ref_files = read_ref_files(*goal.repository);
  if (read_changed_refs(goal, base)) return;
  std::future<std::vector<ObjectId>> tips = std::async(read_tips);
  RefSurvey survey = survey_refs(*goal.repository);
  goal.refs = std::move(survey.refs);
  goal.rewrites = std::move(survey.rewrites);
  goal.odd_refs = std::move(survey.odd);
  goal.tips = tips.get();
}

/// Returns the .mailmap of HEAD, or an empty text if there is none or it is too large. It takes the main
/// worktree's HEAD, so that the manifest is the same from all worktrees.
std::string mailmap_in_head(const Repository& repository, const UpdateGoal& goal) {
  const std::optional<ObjectId> head =
      repository.git_dir() == repository.common_dir()
          ? repository.head()
          : ObjectId::from_hex(
                trimmed(run_git({"rev-parse", "--verify", "-q", "main-worktree/HEAD"}).output));
  if (!head || (goal.tips.empty() && !goal.known_refs)) return {};
  ObjectStore objects(repository, goal.rewrites);
  const std::optional<ObjectId> blob = objects.look_up(*head, ".mailmap").blob;
  if (!blob || objects.size_of(*blob).value_or(UINT64_MAX) > limits::mailmap_bytes) return {};
  return std::string(objects.read(*blob, ObjectType::blob).value_or(Object()).bytes);
}

}  // namespace

UpdateGoal UpdateGoal::read(Repository& repository, const Snapshot& base,
                            std::span<const ObjectId> extra_tips, bool will_update) {
  UpdateGoal goal{.repository = &repository, .extra_tips = {extra_tips.begin(), extra_tips.end()}};
  // Which files to stamp is known only from the settings, so those are read again after the stamp.
  goal.stamps.settings = settings_stamp(repository, repository.config());
  if (fits(base.manifest.stamps.settings, goal.stamps.settings)) {
    goal.config = base.manifest.config;
  } else {
    goal.config = goal.stamps.settings == unknown_stamp ? repository.config() : repository.read_config();
  }
  // If the settings changed in between, the stamp may have covered the wrong files.
  if (goal.config != repository.config()) goal.stamps.settings = unknown_stamp;
  repository.adopt(goal.config);
  goal.max_file_size = std::min(goal.config.size("stoa.maxfilesize", limits::default_max_file_size),
                                limits::largest_max_file_size);

  goal.stamps.objects = objects_stamp(repository);
  goal.stamps.settled = repository.has_plain_refs() && !goal.config.opaque ? settled_time() : 0;
  goal.stamps.refs = refs_stamp(repository, goal.stamps.settled);
  // The object stores get ready while git lists the refs.
  std::future<void> reading = std::async([&] { read_refs(goal, base); });
  if (will_update) prepare_object_stores(repository);
  reading.get();
  if (will_update) goal.mailmap = mailmap_in_head(repository, goal);
  // If a ref moved while git was asked, its answer may be of either state, and no stamp may vouch for it.
  if (goal.stamps.refs != refs_stamp(repository, goal.stamps.settled)) {
    goal.stamps.refs = unknown_stamp;
    goal.ref_files.frame = unknown_stamp;
  }
  return goal;
}

std::vector<ObjectId> UpdateGoal::all_tips() const {
  std::vector<ObjectId> all = tips;
  all.insert(all.end(), extra_tips.begin(), extra_tips.end());
  return all;
}

std::optional<std::vector<CommitId>> UpdateGoal::tips_in(const History& history) const {
  return known_refs ? known_refs->tips(refs, ref_files, history) : ids_of(history, tips);
}

std::vector<BlobId> UpdateGoal::arrived_blobs(const Snapshot& snapshot, ObjectStore& objects) const {
  if (!snapshot.state.has(BlobKind::missing)) return {};
  const Arrivals arrivals(*repository, snapshot.manifest.stamps.objects, stamps.objects);
  std::vector<BlobId> arrived;
  for (const OddBlob& odd : snapshot.state.odd_blobs()) {
    if (odd.cause != OddBlob::Cause::missing) continue;
    const ObjectId name = snapshot.history.name_of(odd.blob);
    if ((arrivals.may_include(name) || rewrites.replacements.contains(name)) && objects.size_of(name))
      arrived.push_back(odd.blob);
  }
  return arrived;
}

bool UpdateGoal::is_met_by(const Snapshot& snapshot) const {
  const State& state = snapshot.state;
  if (!snapshot.exists() || state.header().max_file_size != max_file_size || state.rewrites() != rewrites ||
      tips_in(snapshot.history) != state.tips() || !holds_all(snapshot, extra_tips)) {
    return false;
  }
  // What is left to check is whether a missing object has come, which it cannot have while the stamp is the
  // same.
  if (state.header().lacks_objects == 0 || snapshot.manifest.stamps.objects == stamps.objects) return true;
  ObjectStore objects(*repository, rewrites);
  const auto has_come = [&](const MissingTree& missing) { return objects.size_of(missing.tree).has_value(); };
  return arrived_blobs(snapshot, objects).empty() && std::ranges::none_of(state.missing_trees(), has_come);
}

Manifest::Stamps UpdateGoal::renewed_stamps() const {
  Manifest::Stamps renewed = stamps;
  renewed.settled = settled_time();
  // The times are whole seconds, so a difference of one can come from the shortest update.
  if (stamps.settled == 0 || renewed.settled <= stamps.settled + 1) return stamps;
  renewed.refs = refs_stamp(*repository, renewed.settled);
  // The old stamp is checked after the new one is taken, so that no change can slip in between.
  return fits(stamps.refs, refs_stamp(*repository, stamps.settled)) ? renewed : stamps;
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
