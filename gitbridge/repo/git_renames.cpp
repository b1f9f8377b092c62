#include "gitbridge/repo/git_renames.hpp"

#include "base/strings.hpp"

namespace stoa::git {
namespace {

/// Reads git's fields: the id of each commit, and then a status and two paths for each of its renames.
std::vector<GitRename> parse_renames(std::string_view output) {
  const std::vector<std::string_view> fields = split(output, '\0');
  std::vector<GitRename> renames;
  ObjectId commit;
  for (std::size_t next = 0; next < fields.size(); ++next) {
    // A path may look like an id too, but paths are consumed with their status, and never get here.
    if (const std::optional<ObjectId> id = ObjectId::from_hex(fields[next])) {
      commit = *id;
    } else if (next + 2 < fields.size()) {
      renames.push_back({commit, std::string(fields[next + 1]), std::string(fields[next + 2])});
      next += 2;
    }
  }
  return renames;
}

}  // namespace

GitRenames ask_git_for_renames(std::span<const ObjectId> commits, const Arguments& options,
                               const Arguments& pathspecs) {
  // With no commit on its input, git would take HEAD.
  if (commits.empty()) return {};
  Arguments arguments = {"log",
                         "-z",
                         "--encoding=none",
                         "--no-show-signature",
                         "--no-textconv",
                         "--no-color",
                         "--no-relative",
                         "--no-follow",
                         "--format=%H",
                         "--name-status",
                         "--diff-filter=RC",
                         "--diff-merges=first-parent",
                         "--no-walk=unsorted",
                         "--stdin"};
  arguments.insert(arguments.end(), options.begin(), options.end());
  arguments.emplace_back("--");
  arguments.insert(arguments.end(), pathspecs.begin(), pathspecs.end());
  std::string input;
  for (const ObjectId& commit : commits) input += commit.hex() + '\n';
  GitResult result = run_git(arguments, input, plain_pathspecs());
  if (result.status != 0) return {.failure = std::move(result)};
  return {.found = parse_renames(result.output),
          .hit_limit = result.errors.find("due to too many files") != std::string::npos};
}

}  // namespace stoa::git
