#include "gitbridge/index/repository_index.hpp"

#include <algorithm>
#include <utility>

#include <stoa/error.hpp>

#include "gitbridge/index/commit_context.hpp"
#include "gitbridge/index/verify.hpp"
#include "gitbridge/repo/stamp.hpp"
#include "gitbridge/store/location.hpp"
#include "gitbridge/store/snapshot.hpp"
#include "gitbridge/store/transaction.hpp"
#include "gitbridge/update/goal.hpp"
#include "gitbridge/update/update.hpp"

namespace stoa::git {
namespace {

class NoProgress : public Progress {
  void advance(Phase /*phase*/, std::uint64_t /*done*/, std::uint64_t /*total*/) override {}
  void notice(std::string_view /*message*/) override {}
};

/// Opens the index in a folder. Returns an empty snapshot if it cannot be read, and whoever needs it then
/// meets the error again.
Snapshot try_to_open(const std::filesystem::path& folder, bool will_update) {
  try {
    return will_update ? Snapshot::open_to_update(folder) : Snapshot::open(folder);
  } catch (const Error&) {
    return {};
  }
}

std::filesystem::path folder_in_cache(const Repository& repository) {
  if (const auto folder = cache_folder(repository)) return *folder;
  throw Error(
      ErrorCode::io,
      "the repository cannot be written and HOME is not set; set stoa.indexDir to a folder for the index");
}

bool has_current_settings(const Repository& repository, const Snapshot& snapshot) {
  return snapshot.exists() && snapshot.manifest.format == Manifest::newest_format &&
         fits(snapshot.manifest.stamps.settings, settings_stamp(repository, snapshot.manifest.config));
}

bool has_current_history(const Repository& repository, const Snapshot& snapshot) {
  const Manifest::Stamps& stamps = snapshot.manifest.stamps;
  return fits(stamps.refs, refs_stamp(repository, stamps.settled)) &&
         (snapshot.state.header().lacks_objects == 0 || stamps.objects == objects_stamp(repository));
}

/// Asks git whether the snapshot is current, for when its stamps cannot tell. It also gives the snapshot what
/// git says of broken refs, which the manifest may not have heard.
bool is_confirmed_by_git(Repository& repository, Snapshot& snapshot, std::span<const ObjectId> extra_tips) {
  if (!snapshot.exists()) return false;
  const UpdateGoal goal = UpdateGoal::read(repository, snapshot, extra_tips, /*will_update=*/false);
  snapshot.manifest.odd_refs = goal.odd_refs;
  return goal.is_met_by(snapshot);
}

}  // namespace

RepositoryIndex::RepositoryIndex(Repository& repository, const IndexOptions& options)
    : repository_(&repository), options_(options), snapshot_(std::make_unique<Snapshot>()) {
  static NoProgress no_progress;
  if (options_.progress == nullptr) options_.progress = &no_progress;
  up_to_date_ = open_if_untouched();
  if (!up_to_date_ || options_.rebuild || options_.reflog) {
    bring_up_to_date(options_.reflog ? read_reflog_tips() : std::vector<ObjectId>());
  }
}

RepositoryIndex::~RepositoryIndex() = default;

// Chooses the folder and opens its index, and returns whether that is current. In the usual case no git is
// run.
bool RepositoryIndex::open_if_untouched() {
  const auto open = [&](std::filesystem::path folder) {
    folder_ = std::move(folder);
    *snapshot_ = try_to_open(folder_, options_.update);
    has_current_refs_ = false;
    if (!has_current_settings(*repository_, *snapshot_)) return false;
    repository_->adopt(snapshot_->manifest.config);
    has_current_refs_ = has_current_history(*repository_, *snapshot_);
    return has_current_refs_;
  };
  const bool current = open(usual_folder(*repository_));
  if (const auto configured = configured_folder(*repository_); configured && configured != folder_)
    return open(*configured);
  if (current && !options_.rebuild) return true;
  if (can_write(folder_)) return false;
  // One of format 2 is only slower than a new one, while format 1 lacks some of the changes.
  const std::uint32_t format = snapshot_->manifest.format;
  const bool may_serve = !options_.update || format > 1;
  if (may_serve && format != Manifest::newest_format)
    *snapshot_ = try_to_open(folder_, /*will_update=*/false);
  // The stamps of another user's index never fit, but git may confirm it.
  if (!options_.rebuild && may_serve && is_confirmed_by_git(*repository_, *snapshot_, {})) return true;
  return open(folder_in_cache(*repository_));
}

void RepositoryIndex::bring_up_to_date(std::span<const ObjectId> extra_tips) {
  if (!options_.update) {
    if (!snapshot_->exists()) *snapshot_ = Snapshot::open(folder_);
    up_to_date_ = is_confirmed_by_git(*repository_, *snapshot_, extra_tips);
    return;
  }
  const bool is_current = up_to_date_ && !options_.rebuild;
  if (is_current && holds_all(*snapshot_, extra_tips)) return;
  if (!Repository::sees_temporary_objects()) return store_update(extra_tips);

  if (!is_current) store_update({});
  if (holds_all(*snapshot_, extra_tips)) return;
  // The extra commits may never enter the repository, so they must not enter its index.
  MemoryStore memory;
  const UpdateGoal goal = UpdateGoal::read(*repository_, *snapshot_, extra_tips, /*will_update=*/true);
  *snapshot_ = update(*snapshot_, goal, memory, options_.updating, *options_.progress);
}

void RepositoryIndex::store_update(std::span<const ObjectId> extra_tips) {
  if (folder_ == usual_folder(*repository_) && !can_write(folder_)) folder_ = folder_in_cache(*repository_);

  Transaction transaction(folder_, access_for(*repository_, folder_), *options_.progress);
  if (folder_ == configured_folder(*repository_)) transaction.claim_for(repository_->common_dir());
  const auto update_from = [&](const Snapshot& base) {
    // Read under the lock, so that a writer that waited never puts back an older state.
    const UpdateGoal goal = UpdateGoal::read(*repository_, base, extra_tips, /*will_update=*/true);
    Snapshot next = update(base, goal, transaction, options_.updating, *options_.progress);
    const std::uint32_t kept = base.manifest.format == Manifest::newest_format ? base.history.commits() : 0;
    commits_added_ += next.history.commits() - std::min(next.history.commits(), kept);
    if (next.manifest != base.manifest || next.files() != base.files())
      transaction.commit(next, base.manifest);
    *snapshot_ = std::move(next);
  };
  try {
    const bool starts_anew = std::exchange(options_.rebuild, false);
    if (starts_anew) transaction.forget_unfinished_work();
    update_from(starts_anew ? Snapshot() : Snapshot::open_to_update(folder_));
  } catch (const Error& error) {
    if (error.code() != ErrorCode::damaged_index) throw;
    options_.progress->notice(std::string(error.what()) + "; building it anew");
    update_from(Snapshot());
  }
  up_to_date_ = true;
  has_current_refs_ = true;
}

void RepositoryIndex::include(std::span<const ObjectId> commits) {
  context_.reset();
  if (!holds_all(*snapshot_, commits)) bring_up_to_date(commits);
}

void RepositoryIndex::erase_other_copies() const {
  for (const auto& folder : {std::optional(usual_folder(*repository_)), cache_folder(*repository_)}) {
    std::error_code unknown;
    if (!folder || !std::filesystem::exists(*folder, unknown) ||
        std::filesystem::equivalent(*folder, folder_, unknown))
      continue;
    if (!can_write(*folder)) {
      throw Error(ErrorCode::io,
                  "an older index in '" + folder->string() +
                      "' may still hold purged text, and cannot be erased; delete that folder");
    }
    Transaction(*folder, access_for(*repository_, *folder), *options_.progress).erase_index();
  }
}

bool RepositoryIndex::exists() const { return snapshot_->exists(); }

Status RepositoryIndex::status() const {
  Status status;
  status.commits = snapshot_->state.date_order().size();
  const SegmentFigures figures = snapshot_->segments.figures();
  status.blobs = figures.versions;
  status.text_bytes = figures.text_bytes;
  status.leaves = figures.leaves;
  status.slots = figures.slots;
  status.index_bytes = snapshot_->file_bytes();
  if (exists()) status.index_bytes += snapshot_->manifest.write().size();
  status.segments = snapshot_->segments.all().size();
  status.up_to_date = up_to_date_;
  status.shallow = snapshot_->state.header().shallow != 0;
  status.unsearched = {snapshot_->state.header().unsearched, snapshot_->manifest.odd_refs.without_commit};
  status.stray_files = snapshot_->manifest.odd_refs.stray_files;
  return status;
}

ObjectId RepositoryIndex::name_of(CommitId commit) const { return snapshot_->history.name_of(commit); }

CommitDescription RepositoryIndex::describe(CommitId commit) const {
  return describe(snapshot_->history.details_of(commit));
}

CommitContext& RepositoryIndex::context() const {
  if (!context_) context_ = std::make_unique<CommitContext>(*this);
  return *context_;
}

CommitDescription RepositoryIndex::describe(CommitDetails details) const {
  if (!mailmap_) {
    message_encoding_ =
        Encoding::named(options_.encoding.empty() ? repository_->config().text("stoa.encoding").value_or("")
                                                  : options_.encoding);
    mailmap_.emplace(*repository_, snapshot_->manifest.mailmap);
  }
  CommitDescription description{std::move(details)};
  for (std::string* text : {&description.author, &description.email, &description.subject})
    *text = to_utf8(*text, *message_encoding_);
  const Mailmap::Person mapped = mailmap_->map({description.author, description.email});
  description.mapped_author = to_utf8(mapped.name);
  description.mapped_email = to_utf8(mapped.email);
  return description;
}

std::vector<NamedCommit> RepositoryIndex::refs(std::string_view prefix) const {
  if (has_current_refs_) return snapshot_->refs->list(prefix, snapshot_->manifest.changed_refs);
  if (!survey_) survey_ = survey_refs(*repository_);
  std::vector<NamedCommit> refs;
  for (const Ref& ref : survey_->refs) {
    if (!ref.commit || !ref.name.starts_with(prefix)) continue;
    if (const std::optional<CommitId> commit = snapshot_->history.find_commit(*ref.commit))
      refs.push_back({ref.name, *commit});
  }
  return refs;
}

void RepositoryIndex::verify() const { git::verify(*snapshot_, *repository_, *options_.progress); }

}  // namespace stoa::git
