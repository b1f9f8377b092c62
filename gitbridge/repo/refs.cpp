#include "gitbridge/repo/refs.hpp"

#include <stoa/error.hpp>

#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

/// As far as git follows replacements of replacements.
constexpr int replacement_depth = 5;

std::map<ObjectId, ObjectId> read_replacements(const Config& config) {
  std::map<ObjectId, ObjectId> direct;
  if (variable("GIT_NO_REPLACE_OBJECTS") || !config.flag("core.usereplacerefs", true)) return direct;
  const std::string listing = git_output({"replace", "--list", "--format=medium"});
  for (const std::string_view line : split(listing)) {
    const std::vector<std::string_view> words = split(line, ' ');  // "OLD -> NEW"
    const auto replaced = ObjectId::from_hex(words.front().substr(words.front().rfind('/') + 1));
    const auto replacement = ObjectId::from_hex(words.back());
    if (replaced && replacement) direct[*replaced] = *replacement;
  }
  std::map<ObjectId, ObjectId> followed = direct;
  for (auto& [replaced, replacement] : followed) {
    for (int depth = 1; depth < replacement_depth && direct.contains(replacement); ++depth)
      replacement = direct[replacement];
  }
  return followed;
}

/// Each line is a commit and its parents. git ignores other lines, and later ones for the same commit.
void read_grafts(const std::string& lines, std::map<ObjectId, std::vector<ObjectId>>& grafts) {
  for (const std::string_view line : split(lines)) {
    std::vector<ObjectId> ids;
    const std::vector<std::string_view> words = split(trimmed(line), ' ');
    for (const std::string_view word : words) {
      if (const std::optional<ObjectId> id = ObjectId::from_hex(word)) ids.push_back(*id);
    }
    if (!ids.empty() && ids.size() == words.size())
      grafts.try_emplace(ids.front(), ids.begin() + 1, ids.end());
  }
}

}  // namespace

std::filesystem::path shallow_file(const Repository& repository) {
  return variable("GIT_SHALLOW_FILE").value_or(repository.common_dir() / "shallow");
}

std::filesystem::path graft_file(const Repository& repository) {
  return variable("GIT_GRAFT_FILE").value_or(repository.common_dir() / "info/grafts");
}

Rewrites Rewrites::read(const Repository& repository) {
  Rewrites rewrites;
  rewrites.replacements = read_replacements(repository.config());
  read_grafts(read_small_file(shallow_file(repository)).value_or(""), rewrites.grafts);
  rewrites.shallow = !rewrites.grafts.empty();
  read_grafts(read_small_file(graft_file(repository)).value_or(""), rewrites.grafts);
  return rewrites;
}

std::vector<ObjectId> parse_ids(std::string_view lines) {
  std::vector<ObjectId> ids;
  for (const std::string_view line : split(lines)) {
    const std::optional<ObjectId> id = ObjectId::from_hex(line);
    if (!id) throw Error(ErrorCode::git, "git printed '" + std::string(line) + "' in place of an object id");
    ids.push_back(*id);
  }
  return ids;
}

std::vector<ObjectId> read_tips(bool with_reflogs) {
  Arguments arguments = {"rev-list", "--no-walk=unsorted", "--all"};
  if (with_reflogs) arguments.emplace_back("--reflog");
  return parse_ids(git_output(arguments));
}

}  // namespace stoa::git
