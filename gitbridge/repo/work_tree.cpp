#include "gitbridge/repo/work_tree.hpp"

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/process.hpp"
#include "gitbridge/text/classify.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

std::vector<ObjectId> incoming_commits(const Repository& repository) {
  std::vector<ObjectId> commits;
  const auto add = [&](const char* name) {
    const std::string lines = read_small_file(repository.git_dir() / name).value_or("");
    for (const std::string_view line : split(lines)) {
      if (const std::optional<ObjectId> commit = ObjectId::from_hex(trimmed(line)))
        commits.push_back(*commit);
    }
  };
  add("MERGE_HEAD");
  add("CHERRY_PICK_HEAD");
  // git may leave this one behind when a rebase is over.
  std::error_code absent;
  if (exists(repository.git_dir() / "rebase-merge", absent) ||
      exists(repository.git_dir() / "rebase-apply", absent))
    add("REBASE_HEAD");
  return commits;
}

std::optional<std::string> path_before_staged_rename(const ObjectId& commit, std::string_view path) {
  const GitResult renames = run_git({"diff-index", "--cached", "-M", "--diff-filter=R", "--name-status",
                                     "--no-relative", "-z", commit.hex(), "--"});
  // Each rename is its status, its old path and its new one.
  const std::vector<std::string_view> fields = split(renames.output, '\0');
  for (std::size_t next = 0; next + 2 < fields.size(); next += 3) {
    if (fields[next + 2] == path) return std::string(fields[next + 1]);
  }
  return std::nullopt;
}

Conversion::Conversion(const Repository& repository, const std::string& path)
    : file_(repository.work_tree() / path) {
  if (repository.work_tree().empty()) return;
  const GitResult attributes =
      run_git({"check-attr", "-z", "working-tree-encoding", "ident", "filter", "--", file_});
  // Each attribute is the path, its name and its value.
  const std::vector<std::string_view> fields = split(attributes.output, '\0');
  for (std::size_t next = 0; next + 2 < fields.size(); next += 3) {
    const std::string_view value = fields[next + 2];
    if (value == "unspecified" || value == "unset") continue;
    if (fields[next + 1] == "working-tree-encoding") encoding_ = value;
    has_ident_ |= fields[next + 1] == "ident";
    has_filter_ |= fields[next + 1] == "filter" && value != "lfs";
  }
}

std::string Conversion::undo(std::string bytes) const {
  if (!encoding_.empty())
    bytes = has_utf16_mark(bytes) && !encoding_.starts_with("UTF-32")
                ? Encoding::of_utf16(bytes).decode(bytes).text
                : declared_to_utf8(bytes, encoding_);
  if (!has_ident_) return bytes;
  constexpr std::string_view expanded = "$Id:";
  for (std::size_t at = bytes.find(expanded); at != std::string::npos; at = bytes.find(expanded, at + 1)) {
    const std::size_t end = bytes.find_first_of("$\n", at + 1);
    if (end != std::string::npos && bytes[end] == '$') bytes.replace(at, end - at, "$Id");
  }
  return bytes;
}

bool Conversion::filters_into(std::string_view bytes, const ObjectId& blob) const {
  return has_filter_ &&
         trimmed(run_git({"hash-object", "--stdin", "--path=" + file_}, bytes).output) == blob.hex();
}

}  // namespace stoa::git
