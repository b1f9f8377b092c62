#include "cli/blame/blamed_commits.hpp"

#include <cstdlib>
#include <ctime>

namespace stoa::cli {
namespace {

git::CommitDetails nobody_now() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  localtime_r(&now, &local);
  return {"Not Committed Yet", "not.committed.yet", now, static_cast<std::int32_t>(local.tm_gmtoff / 60)};
}

}  // namespace

BlamedCommits commits_of(const BlamedFile& file, const BlameOptions& options,
                         const git::RepositoryIndex& index) {
  const git::Config& config = index.repository().config();
  const bool marks_roots = !options.root && !config.flag("blame.showroot", /*otherwise=*/false);
  const std::size_t digits = config.text("extensions.objectformat") == "sha256" ? 64 : 40;
  BlamedCommits commits;
  std::unordered_map<git::CommitId, git::PathId> paths;
  for (const BlamedLines& group : file.groups) {
    const git::CommitId commit = group.origin.commit;
    const auto [known, is_new] = commits.try_emplace(commit);
    BlamedCommit& blamed = known->second;
    blamed.has_many_paths |= paths.try_emplace(commit, group.origin.path).first->second != group.origin.path;
    if (!is_new) continue;
    if (!group.is_committed()) {
      blamed = {std::string(digits, '0'), nobody_now()};
      continue;
    }
    git::CommitDescription description = index.describe(commit);
    description.author = description.mapped_author;
    description.email = description.mapped_email;
    blamed = {index.name_of(commit).hex(), description,
              marks_roots && index.snapshot().state.graph().parents(commit).empty()};
  }
  return commits;
}

std::string zone_of(const git::CommitDetails& details) {
  const int minutes = std::abs(details.zone_minutes);
  const std::string digits = std::to_string(minutes / 60 * 100 + minutes % 60);
  return (details.zone_minutes < 0 ? "-" : "+") +
         std::string(4 - std::min<std::size_t>(4, digits.size()), '0') + digits;
}

}  // namespace stoa::cli
