#include "gitbridge/repo/refs.hpp"

#include <algorithm>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"

namespace stoa::git {
namespace {

/// git follows replacements of replacements this far.
constexpr int replacement_depth = 5;

std::map<ObjectId, ObjectId> with_chains_followed(std::map<ObjectId, ObjectId> direct) {
  std::map<ObjectId, ObjectId> followed = direct;
  for (auto& [replaced, replacement] : followed) {
    for (int depth = 1; depth < replacement_depth && direct.contains(replacement); ++depth)
      replacement = direct[replacement];
  }
  return followed;
}

/// Adds the grafts of a file in which each line is a commit and its parents. git ignores other lines, and
/// later ones for the same commit.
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

std::string replace_base() { return variable("GIT_REPLACE_REF_BASE").value_or("refs/replace/"); }

/// Lists the refs that match, or all without a pattern. git is told to warn of those that it cannot read.
GitResult list_refs(const std::set<std::string>& patterns) {
  Arguments arguments = {"for-each-ref", "--format=%(objectname) %(refname) %(objecttype)/%(type) %(object)"};
  arguments.insert(arguments.end(), patterns.begin(), patterns.end());
  return run_git(arguments, {}, {"GIT_REF_PARANOIA=1"});
}

/// A line that list_refs() gave. Its commit is known only if the ref names one, or a tag of one.
struct ListedRef : Ref {
  explicit ListedRef(std::string_view line) {
    const std::vector<std::string_view> words = split(line, ' ');
    object = parse_ids(words.at(0)).at(0);
    name = words.at(1);
    if (words.at(2) == "commit/") commit = object;
    if (words.at(2) == "tag/commit") commit = parse_ids(words.at(3)).at(0);
  }

  ObjectId object;
};

std::vector<std::string> stray_files_in(std::string_view warnings) {
  std::vector<std::string> names;
  for (const std::string_view line : split(warnings)) {
    for (const std::string_view lead :
         {"warning: ignoring broken ref ", "warning: ignoring ref with broken name "}) {
      if (line.starts_with(lead)) names.emplace_back(line.substr(lead.size()));
    }
  }
  return names;
}

}  // namespace

std::filesystem::path shallow_file(const Repository& repository) {
  return variable("GIT_SHALLOW_FILE").value_or(repository.common_dir() / "shallow");
}

std::filesystem::path graft_file(const Repository& repository) {
  return variable("GIT_GRAFT_FILE").value_or(repository.common_dir() / "info/grafts");
}

RefSurvey survey_refs(const Repository& repository) {
  const GitResult listing = list_refs({});
  if (listing.status != 0)
    throw Error(ErrorCode::git, "cannot read the refs: " + listing.reason() + "; run `git fsck`");
  RefSurvey survey{.odd = {.stray_files = stray_files_in(listing.errors)}};
  const std::string base = replace_base();
  std::map<ObjectId, ObjectId> replacements;
  std::vector<ObjectId> unpeeled;
  std::vector<std::size_t> unpeeled_refs;
  for (const std::string_view line : split(listing.output)) {
    const ListedRef ref(line);
    const std::optional<ObjectId> replaced = ObjectId::from_hex(ref.name.substr(ref.name.rfind('/') + 1));
    if (ref.name.starts_with(base) && replaced) {
      replacements[*replaced] = ref.object;
    } else if (!ref.commit) {
      unpeeled.push_back(ref.object);
      unpeeled_refs.push_back(survey.refs.size());
    }
    survey.refs.push_back(ref);
  }
  // What is left is a tag of a tag, or leads to no commit.
  const std::vector<Peeled> peeled = peel(unpeeled);
  for (std::size_t next = 0; next < peeled.size(); ++next) {
    if (peeled[next].type == "commit") survey.refs[unpeeled_refs.at(next)].commit = peeled[next].id;
    survey.odd.without_commit += peeled[next].type == "commit" ? 0 : 1;
  }

  Rewrites& rewrites = survey.rewrites;
  if (!variable("GIT_NO_REPLACE_OBJECTS") &&
      repository.config().flag("core.usereplacerefs", /*otherwise=*/true))
    rewrites.replacements = with_chains_followed(std::move(replacements));
  read_grafts(read_small_file(shallow_file(repository)).value_or(""), rewrites.grafts);
  rewrites.shallow = !rewrites.grafts.empty();
  read_grafts(read_small_file(graft_file(repository)).value_or(""), rewrites.grafts);
  return survey;
}

std::optional<std::vector<Ref>> look_up_refs(const std::set<std::string>& names) {
  std::vector<Ref> refs;
  if (names.empty()) return refs;
  const auto is_unusual = [base = replace_base()](const std::string& name) {
    return name.starts_with(base) || name.find_first_of("*?[\\") != std::string::npos;
  };
  if (std::ranges::any_of(names, is_unusual)) return std::nullopt;
  const GitResult listing = list_refs(names);
  if (listing.status != 0 || !listing.errors.empty()) return std::nullopt;
  for (const std::string_view line : split(listing.output)) {
    const ListedRef ref(line);
    if (!ref.commit) return std::nullopt;
    if (names.contains(ref.name)) refs.push_back(ref);
  }
  return refs;
}

std::vector<Peeled> peel(const std::vector<ObjectId>& objects) {
  if (objects.empty()) return {};
  std::string requests;
  for (const ObjectId& object : objects) requests += object.hex() + "^{}\n";
  const std::string answers = git_output({"cat-file", "--batch-check=%(objectname) %(objecttype)"}, requests);
  std::vector<Peeled> peeled;
  for (const std::string_view line : split(answers)) {
    const std::string_view name = line.substr(0, line.find_first_of(" ^"));  // "ID TYPE" or "ID^{} missing"
    peeled.push_back({parse_ids(name).at(0), std::string(line.substr(line.rfind(' ') + 1))});
  }
  return peeled;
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

std::vector<ObjectId> read_tips() {
  return parse_ids(git_output({"rev-list", "--no-walk=unsorted", "--all"}));
}

std::vector<ObjectId> read_reflog_tips() {
  // Without --stdin, git would refuse to start from nothing where there are no reflogs.
  return parse_ids(git_output({"rev-list", "--no-walk=unsorted", "--stdin", "--reflog"}));
}

}  // namespace stoa::git
