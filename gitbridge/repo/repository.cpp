#include "gitbridge/repo/repository.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>

#include <stoa/error.hpp>

#include "base/disk.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

/// With any of these set, only git can say which repository is meant.
constexpr std::array locating_variables = {"GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR",
                                           "GIT_OBJECT_DIRECTORY", "GIT_TEST_ASSUME_DIFFERENT_OWNER"};

std::optional<struct stat> facts_of(const fs::path& path) {
  struct stat facts {};
  return ::stat(path.c_str(), &facts) == 0 ? std::optional(facts) : std::nullopt;
}

/// Returns whether the path is this user's own, and no symbolic link. git may refuse any other.
bool is_ours(const fs::path& path) {
  struct stat facts {};
  return ::lstat(path.c_str(), &facts) == 0 && facts.st_uid == ::geteuid() && !S_ISLNK(facts.st_mode);
}

/// Returns the folder that a one-line file names after `prefix`, or else an empty path.
fs::path folder_named_in(const fs::path& file, std::string_view prefix) {
  const std::optional<std::string> content = read_small_file(file);
  if (!content || !content->starts_with(prefix)) return {};
  std::error_code gives_empty_path;
  return fs::canonical(file.parent_path() / trimmed(*content).substr(prefix.size()), gives_empty_path);
}

/// Returns whether the repository's own settings plainly agree with where it was found: they name no other
/// work tree, and call it bare only if it is. It does not parse them, and says no in any doubt.
bool has_plain_settings(const fs::path& common_dir, bool bare) {
  std::string settings = read_small_file(common_dir / "config").value_or("");
  std::erase_if(settings, [](char letter) { return letter == ' ' || letter == '\t'; });
  for (char& letter : settings) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const auto mentions = [&](std::string_view text) { return settings.find(text) != std::string::npos; };
  return !mentions("\nworktree") && !mentions("]worktree") &&
         mentions(bare ? "\nbare=true\n" : "\nbare=false\n") &&
         !mentions(bare ? "\nbare=false" : "\nbare=true");
}

/// Looks a ref up in packed-refs by binary search, as git keeps that file sorted. Returns nothing if that
/// does not find it.
std::optional<ObjectId> packed_ref(const fs::path& common_dir, std::string_view name) {
  std::optional<disk::Mapping> file = disk::Mapping::open(common_dir / "packed-refs");
  for (std::string_view rest = file ? std::string_view(file->map(), file->size()) : ""; !rest.empty();) {
    std::size_t begin = rest.substr(0, rest.size() / 2).rfind('\n') + 1;
    // A line that starts with ^ belongs to the tag on the line before it.
    if (begin > 0 && rest[begin] == '^') begin = rest.substr(0, begin - 1).rfind('\n') + 1;
    const std::string_view line = rest.substr(begin, rest.find('\n', begin) - begin);
    const bool is_ref = !line.starts_with('#') && !line.starts_with('^');
    const std::string_view here = line.substr(line.find(' ') + 1);
    if (is_ref && here == name) return ObjectId::from_hex(line.substr(0, line.find(' ')));
    rest = is_ref && name < here ? rest.substr(0, begin)
                                 : rest.substr(std::min(rest.size(), begin + line.size() + 1));
  }
  return std::nullopt;
}

}  // namespace

Repository Repository::discover() {
  std::optional<Repository> repository = recognise();
  return repository ? std::move(*repository) : ask_git();
}

std::optional<Repository> Repository::recognise() {
  if (std::ranges::any_of(locating_variables, [](const char* name) { return variable(name).has_value(); }))
    return {};
  std::error_code error;
  const fs::path start = fs::current_path(error);
  const std::optional<struct stat> here = facts_of(start);
  if (error || !here) return {};
  Repository found;
  fs::path folder = start;
  for (;; folder = folder.parent_path()) {
    const std::optional<struct stat> facts = facts_of(folder);
    // Whether the search may go on into another file system depends on git's environment.
    if (!facts || facts->st_dev != here->st_dev) return {};
    if (const std::optional<struct stat> entry = facts_of(folder / ".git")) {
      if (!is_ours(folder / ".git")) return {};
      found.work_tree_ = folder;
      found.git_dir_ =
          S_ISDIR(entry->st_mode) ? folder / ".git" : folder_named_in(folder / ".git", "gitdir: ");
      if (folder != start) found.prefix_ = start.lexically_relative(folder).string() + "/";
      break;
    }
    if (facts_of(folder / "HEAD")) {
      found.git_dir_ = folder;
      break;
    }
    if (folder == folder.parent_path() || variable("GIT_CEILING_DIRECTORIES")) return {};
  }
  if (found.git_dir_.empty() || !is_ours(folder) || !is_ours(found.git_dir_)) return {};
  found.common_dir_ = facts_of(found.git_dir_ / "commondir")
                          ? folder_named_in(found.git_dir_ / "commondir", "")
                          : found.git_dir_;
  const std::string head = read_small_file(found.git_dir_ / "HEAD").value_or("");
  const bool ordinary = !found.common_dir_.empty() &&
                        (head.starts_with("ref: refs/") || ObjectId::from_hex(trimmed(head))) &&
                        facts_of(found.common_dir_ / "objects") && facts_of(found.common_dir_ / "refs") &&
                        has_plain_settings(found.common_dir_, found.work_tree_.empty());
  return ordinary ? std::optional(found) : std::nullopt;
}

Repository Repository::ask_git() {
  // A path may hold line breaks, so it is always the last answer of its run.
  const auto ask = [](const Arguments& options) {
    Arguments arguments = {"rev-parse", "--path-format=absolute"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    GitResult result = run_git(arguments);
    if (result.status != 0) throw Error(ErrorCode::no_repository, result.reason());
    if (result.output.starts_with("--path-format"))
      throw Error(ErrorCode::git, "git 2.31 or later is needed");
    if (result.output.ends_with('\n')) result.output.pop_back();
    return std::move(result.output);
  };
  Repository found;
  found.confirmed_ = true;
  const std::string first = ask({"--is-inside-work-tree", "--git-dir"});
  found.git_dir_ = first.substr(first.find('\n') + 1);
  found.common_dir_ = ask({"--git-common-dir"});
  if (first.starts_with("true")) {
    found.work_tree_ = ask({"--show-toplevel"});
    const fs::path within = fs::current_path().lexically_relative(found.work_tree_);
    if (within != ".") found.prefix_ = within.string() + "/";
  }
  return found;
}

void Repository::confirm_with_git() const {
  if (confirmed_) return;
  ask_git();
  confirmed_ = true;
}

fs::path Repository::objects_dir() const {
  const std::optional<std::string> moved = variable("GIT_OBJECT_DIRECTORY");
  return moved ? fs::absolute(work_tree_ / *moved) : common_dir_ / "objects";
}

const Config& Repository::config() const {
  if (!config_) adopt(read_config());
  return *config_;
}

void Repository::adopt(Config config) const {
  // Only git knows whether safe.bareRepository allows this one.
  const bool may_be_refused = work_tree_.empty() && config.text("safe.barerepository");
  if (may_be_refused) confirm_with_git();
  config_ = std::move(config);
}

bool Repository::has_plain_refs() const {
  constexpr std::array<std::string_view, 8> harmless = {
      "extensions.noop",           "extensions.noop-v1",
      "extensions.objectformat",   "extensions.compatobjectformat",
      "extensions.partialclone",   "extensions.preciousobjects",
      "extensions.worktreeconfig", "extensions.relativeworktrees"};
  const auto is_plain = [](const std::string& storage) {
    return storage == "files" || storage == "reftable";
  };
  return is_plain(variable("GIT_REFERENCE_BACKEND").value_or("files")) &&
         std::ranges::all_of(config().entries, [&](const auto& entry) {
           const auto& [key, value] = entry;
           if (key == "extensions.refstorage") return is_plain(value);
           return !key.starts_with("extensions.") || std::ranges::find(harmless, key) != harmless.end();
         });
}

bool Repository::sees_temporary_objects() {
  return variable("GIT_QUARANTINE_PATH") || variable("GIT_ALTERNATE_OBJECT_DIRECTORIES");
}

Config Repository::read_config() const {
  Config config = Config::read(work_tree_.empty() ? fs::current_path() : work_tree_);
  const auto is_own = [&](const std::string& file) {
    const fs::path path = fs::path(file).lexically_normal();
    return path == common_dir_ / "config" || path == git_dir_ / "config.worktree";
  };
  // A git that refuses a repository lists the settings without the repository's own.
  const bool lacks_own_settings = std::erase_if(config.files, is_own) == 0;
  if (lacks_own_settings) confirm_with_git();
  return config;
}

std::optional<ObjectId> Repository::head() const {
  const std::string head = has_plain_refs() ? read_small_file(git_dir_ / "HEAD").value_or("") : "";
  std::optional<ObjectId> commit = ObjectId::from_hex(trimmed(head));
  if (head.starts_with("ref: refs/heads/")) {
    const std::string_view branch = trimmed(head).substr(5);
    const std::optional<std::string> loose = read_small_file(common_dir_ / branch);
    commit = loose ? ObjectId::from_hex(trimmed(*loose)) : packed_ref(common_dir_, branch);
  }
  if (commit) return commit;
  return ObjectId::from_hex(trimmed(run_git({"rev-parse", "--verify", "-q", "HEAD^{commit}"}).output));
}

}  // namespace stoa::git
