#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "gitbridge/repo/commit_object.hpp"
#include "gitbridge/repo/refs.hpp"

namespace stoa::git {

enum class ObjectType { commit, tree, blob, other };

/// The content of an object, which lives as long as `owner`.
struct Object {
  ObjectType type = ObjectType::other;
  std::string_view bytes;
  std::shared_ptr<const void> owner;
};

/// A way to read objects as they are stored. It never fetches. For one thread.
/// Members give nothing for an absent object, and throw Error (git) for a corrupt one.
class ObjectSource {
 public:
  virtual ~ObjectSource() = default;
  virtual std::optional<std::uint64_t> size_of(const ObjectId& id) = 0;
  virtual std::optional<Object> read(const ObjectId& id) = 0;
  /// Does the same as read(), but may return nothing for any object, and does so for one that would take much
  /// memory.
  virtual std::optional<Object> read_if_small(const ObjectId& /*id*/) { return std::nullopt; }
};

/// Returns a source that reads through libgit2, which the first call loads. It reads SHA-1 objects only.
std::unique_ptr<ObjectSource> libgit2_source(const std::vector<std::filesystem::path>& folders);
void load_libgit2();
/// Returns a source that reads through `git cat-file`, which is slower, but reads whatever git does.
std::unique_ptr<ObjectSource> git_source();

using OpenSource = std::function<std::unique_ptr<ObjectSource>()>;
/// Returns a source that reads small objects from the packs of these folders, whose ids have this many bytes.
/// For anything else, absent and damaged objects too, it opens another source and asks that.
std::unique_ptr<ObjectSource> pack_source(const std::vector<std::filesystem::path>& folders,
                                          std::size_t id_size, OpenSource open_other);

/// Returns the repository's own folder of objects, and then all its alternates.
std::vector<std::filesystem::path> object_folders(const Repository& repository);

/// A file as a commit has it.
struct PathLookup {
  std::optional<ObjectId> blob;
  bool tree_is_missing = false;  ///< A folder on the way is absent from the repository, so nothing is known.
};

/// Does now what would delay the first read of any store, for a caller that has time to spare.
void prepare_object_stores(const Repository& repository);

/// Objects as git sees them, replacements applied. For one thread; a copy is a store of its own.
class ObjectStore {
 public:
  /// The rewrites must outlive the store. Nothing is opened before the first read.
  ObjectStore(const Repository& repository, const Rewrites& rewrites);
  ObjectStore(const ObjectStore& other) : rewrites_(other.rewrites_), folders_(other.folders_) {}
  ObjectStore& operator=(const ObjectStore&) = delete;

  std::optional<std::uint64_t> size_of(const ObjectId& id) { return source(id).size_of(replaced(id)); }
  /// Returns the object, or nothing if it is absent. Throws Error (git) if it has another type.
  std::optional<Object> read(const ObjectId& id, ObjectType type);
  /// `size` is set unless the blob is absent, and `blob` unless it is absent or too large.
  struct Bounded {
    std::optional<std::uint64_t> size;
    std::optional<Object> blob;
  };
  /// Reads a blob if it has at most `most` bytes.
  Bounded read_blob_up_to(const ObjectId& id, std::uint64_t most);
  /// Returns the type of the object itself, and not of its replacement, or nothing if it is absent.
  std::optional<ObjectType> type_of(const ObjectId& id);
  /// Returns the commit with the parents that git gives it. Throws Error (git) if it is absent or malformed.
  CommitObject read_commit(const ObjectId& name);
  /// Returns the file that a commit has at a path from the root. Throws as read_commit() does.
  PathLookup look_up(const ObjectId& commit, std::string_view path);
  /// Gives back what reading has kept in memory. It opens again when it must.
  void close() { source_.reset(); }

 private:
  const ObjectId& replaced(const ObjectId& id) const;
  ObjectSource& source(const ObjectId& id);

  const Rewrites& rewrites_;
  std::vector<std::filesystem::path> folders_;
  std::unique_ptr<ObjectSource> source_;
};

}  // namespace stoa::git
