#include "gitbridge/index/commit_context.hpp"

#include "gitbridge/repo/pull_number.hpp"
#include "gitbridge/store/snapshot.hpp"

namespace stoa::git {
namespace {

/// An index of format 2 stores no numbers, but most stand in the subject.
std::uint32_t own_pull_of(const CommitDetails& details) {
  return details.pull != 0 ? details.pull : pull_number_in(details.subject, "");
}

}  // namespace

CommitContext::CommitContext(const RepositoryIndex& index)
    : index_(index), forge_(Forge::of(index.repository().config())) {
  const std::optional<ObjectId> name = index.repository().head();
  if (const std::optional<CommitId> head = name ? index.snapshot().history.find_commit(*name) : std::nullopt)
    landings_.emplace(index.snapshot().state.graph(), *head);
}

std::uint32_t CommitContext::pull_of(CommitId commit, const CommitDetails& own) {
  if (const std::uint32_t number = own_pull_of(own)) return number;
  const std::optional<CommitId> landing = landings_ ? landings_->of(commit) : std::nullopt;
  if (!landing || *landing == commit) return 0;
  if (last_landing_.first != *landing)
    last_landing_ = {*landing, own_pull_of(index_.snapshot().history.details_of(*landing))};
  return last_landing_.second;
}

CommitText CommitContext::text_of(CommitId commit) {
  if (!objects_) {
    rewrites_ = index_.snapshot().state.rewrites();
    objects_.emplace(index_.repository(), rewrites_);
  }
  const std::optional<Object> object = objects_->read(index_.name_of(commit), ObjectType::commit);
  CommitText text = text_of_commit(object ? object->bytes : "");
  CommitDescription committer = index_.describe(std::move(text.committer));
  committer.author = std::move(committer.mapped_author);
  committer.email = std::move(committer.mapped_email);
  return {committer, index_.describe(CommitDetails{.subject = std::move(text.body)}).subject};
}

}  // namespace stoa::git
