#include "gitbridge/repo/object_store.hpp"

#include <sys/resource.h>

#include <algorithm>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "gitbridge/repo/files.hpp"
#include "gitbridge/repo/tree_object.hpp"

namespace stoa::git {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t sha1_size = 20;
/// git follows alternates of alternates this far.
constexpr int alternate_depth = 5;

void add_with_alternates(const fs::path& folder, int depth, std::vector<fs::path>& folders) {
  std::error_code error;
  const fs::path real = fs::canonical(folder, error);
  if (error || depth > alternate_depth + 1 || std::ranges::find(folders, real) != folders.end()) return;
  folders.push_back(real);
  const std::string listed = read_small_file(real / "info/alternates").value_or("");
  for (const std::string_view line : split(listed)) {
    if (!line.starts_with('#')) add_with_alternates(real / unquoted(line), depth + 1, folders);
  }
}

/// Splits the list in GIT_ALTERNATE_OBJECT_DIRECTORIES, where a quoted entry may hold the separator.
std::vector<std::string> listed_folders(std::string_view list) {
  std::vector<std::string> folders;
  while (!list.empty()) {
    std::size_t end = 0;
    if (list.front() == '"') {
      for (end = 1; end < list.size() && list[end] != '"';) end += list[end] == '\\' ? 2 : 1;
    }
    end = std::min(list.find(':', end), list.size());
    if (end > 0) folders.push_back(unquoted(list.substr(0, end)));
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return folders;
}

/// Returns whether there are descriptors enough for libgit2. It keeps every pack open, and takes one that it
/// cannot open for an empty one, while git opens them in turns.
bool can_keep_packs_open(const std::vector<fs::path>& folders) {
  rlimit descriptors{};
  if (::getrlimit(RLIMIT_NOFILE, &descriptors) != 0) return false;
  rlim_t packs = 0;
  for (const fs::path& folder : folders) {
    std::error_code no_packs;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / "pack", no_packs))
      packs += entry.path().extension() == ".pack" ? 1 : 0;
  }
  // Several stores may be open at once, beside the files of the index.
  return packs <= descriptors.rlim_cur / 4;
}

}  // namespace

std::vector<fs::path> object_folders(const Repository& repository) {
  std::vector<fs::path> folders;
  add_with_alternates(repository.objects_dir(), /*depth=*/0, folders);
  for (const std::string& folder :
       listed_folders(variable("GIT_ALTERNATE_OBJECT_DIRECTORIES").value_or(""))) {
    add_with_alternates(repository.work_tree() / folder, /*depth=*/1, folders);
  }
  return folders;
}

void prepare_object_stores(const Repository& repository) {
  if (repository.config().text("extensions.objectformat").value_or("sha1") == "sha1") load_libgit2();
}

ObjectStore::ObjectStore(const Repository& repository, const Rewrites& rewrites)
    : rewrites_(rewrites), folders_(object_folders(repository)) {}

const ObjectId& ObjectStore::replaced(const ObjectId& id) const {
  const auto found = rewrites_.replacements.find(id);
  return found == rewrites_.replacements.end() ? id : found->second;
}

ObjectSource& ObjectStore::source(const ObjectId& id) {
  if (source_) return *source_;
  const std::size_t id_size = id.bytes().size();
  source_ = pack_source(folders_, id_size, [this, id_size] {
    return id_size == sha1_size && can_keep_packs_open(folders_) ? libgit2_source(folders_) : git_source();
  });
  return *source_;
}

CommitObject ObjectStore::read_commit(const ObjectId& name) {
  const std::optional<Object> object = read(name, ObjectType::commit);
  std::optional<CommitObject> commit =
      object ? parse_commit(object->bytes, name.bytes().size()) : std::nullopt;
  if (!commit)
    throw Error(ErrorCode::git,
                "commit " + name.hex() + " is " + (object ? "malformed" : "missing") + "; run `git fsck`");
  const auto& grafts = rewrites_.grafts;
  if (const auto graft = grafts.find(name); graft != grafts.end()) commit->parents = graft->second;
  return std::move(*commit);
}

PathLookup ObjectStore::look_up(const ObjectId& commit, std::string_view path) {
  ObjectId current = read_commit(commit).tree;
  const std::vector<std::string_view> names = split(path, '/');
  for (const std::string_view& name : names) {
    const std::optional<Object> tree = read(current, ObjectType::tree);
    if (!tree) return {.tree_is_missing = true};
    const auto wanted = &name == &names.back() ? TreeEntry::Kind::blob : TreeEntry::Kind::tree;
    TreeCursor cursor(tree->bytes, current.bytes().size());
    while (!cursor.at_end() && (cursor.entry().name != name || cursor.entry().kind != wanted))
      cursor.advance();
    if (cursor.at_end()) return {};
    current = ObjectId::from_bytes(cursor.entry().id);
  }
  return {current};
}

ObjectStore::Bounded ObjectStore::read_blob_up_to(const ObjectId& id, std::uint64_t most) {
  std::optional<Object> small = source(id).read_if_small(replaced(id));
  if (small && small->type == ObjectType::blob && small->bytes.size() <= most)
    return {small->bytes.size(), std::move(small)};
  const std::optional<std::uint64_t> size = size_of(id);
  return {size, size && *size <= most ? read(id, ObjectType::blob) : std::nullopt};
}

std::optional<ObjectType> ObjectStore::type_of(const ObjectId& id) {
  const std::optional<Object> object = source(id).read(id);
  return object ? std::optional(object->type) : std::nullopt;
}

std::optional<Object> ObjectStore::read(const ObjectId& id, ObjectType type) {
  std::optional<Object> object = source(id).read(replaced(id));
  if (object && object->type != type) {
    throw Error(ErrorCode::git, "object " + id.hex() + " has the wrong type for its place; run `git fsck`");
  }
  return object;
}

}  // namespace stoa::git
