// Loading and starting libgit2 takes longer than a whole search, so it is opened only when it is needed.
#include <dlfcn.h>
#include <git2/common.h>
#include <git2/errors.h>
#include <git2/global.h>
#include <git2/merge.h>
#include <git2/odb.h>
#include <git2/odb_backend.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <new>

#include <stoa/error.hpp>

#include "base/system.hpp"
#include "gitbridge/repo/libgit2_id.hpp"
#include "gitbridge/repo/object_store.hpp"
#include "gitbridge/repo/text_merge.hpp"

namespace stoa::git {
namespace {

/// The functions that are used, from the library that the headers belong to.
class Libgit2 {
  void* library_ = open_library();

  static void* open_library() {
    const std::string_view version = STOA_LIBGIT2_VERSION;
    for (const std::string& name : system::library_names(
             "git2", std::string(version.substr(0, version.rfind('.'))), STOA_LIBGIT2_FOLDER)) {
      if (void* library = ::dlopen(name.c_str(), RTLD_LAZY | RTLD_LOCAL)) return library;
    }
    throw Error(ErrorCode::git, "cannot load libgit2: " + std::string(::dlerror()));
  }

  template <class Function>
  Function* find(const char* name) const {
    void* address = ::dlsym(library_, name);
    if (address == nullptr) throw Error(ErrorCode::git, "libgit2 lacks " + std::string(name));
    return reinterpret_cast<Function*>(address);
  }

 public:
#define STOA_IMPORT(name) decltype(git_##name)* const name = find<decltype(git_##name)>("git_" #name)
  STOA_IMPORT(libgit2_init);
  STOA_IMPORT(libgit2_opts);
  STOA_IMPORT(error_last);
  STOA_IMPORT(odb_open);
  STOA_IMPORT(odb_add_disk_alternate);
  STOA_IMPORT(odb_free);
  STOA_IMPORT(odb_read);
  STOA_IMPORT(odb_read_header);
  STOA_IMPORT(odb_object_data);
  STOA_IMPORT(odb_object_size);
  STOA_IMPORT(odb_object_type);
  STOA_IMPORT(odb_object_free);
  STOA_IMPORT(merge_file);
  STOA_IMPORT(merge_file_result_free);
#undef STOA_IMPORT

  static const Libgit2& get() {
    static const Libgit2 library;
    return library;
  }

  [[noreturn]] void fail(const std::string& action) const {
    const git_error* error = error_last();
    if (error != nullptr && error->klass == GIT_ERROR_NOMEMORY) throw std::bad_alloc();
    throw Error(ErrorCode::git,
                "cannot " + action + ": " + (error != nullptr ? error->message : "no reason given"));
  }

 private:
  Libgit2() {
    if (libgit2_init() < 0) fail("start libgit2");
    // Hashing what is read would take twice as long as reading it, and callers keep what they need again.
    libgit2_opts(GIT_OPT_ENABLE_STRICT_HASH_VERIFICATION, 0);
    libgit2_opts(GIT_OPT_ENABLE_CACHING, 0);
  }
};

class Libgit2Source : public ObjectSource {
 public:
  explicit Libgit2Source(const std::vector<std::filesystem::path>& folders) {
    if (folders.empty()) throw Error(ErrorCode::no_repository, "the repository has no folder of objects");
    git_odb* opened = nullptr;
    if (git_.odb_open(&opened, folders.front().c_str()) < 0) git_.fail("open " + folders.front().string());
    odb_.reset(opened);
    // libgit2 misreads some lists of alternates, and ignores a folder that it has already.
    for (std::size_t next = 1; next < folders.size(); ++next) {
      if (git_.odb_add_disk_alternate(opened, folders[next].c_str()) < 0)
        git_.fail("open " + folders[next].string());
    }
  }

  std::optional<std::uint64_t> size_of(const ObjectId& id) override {
    const git_oid name = name_of(id);
    std::size_t size = 0;
    errno = 0;
    git_object_t type = GIT_OBJECT_INVALID;
    return found(git_.odb_read_header(&size, &type, odb_.get(), &name), id) ? std::optional(size)
                                                                            : std::nullopt;
  }

  std::optional<Object> read(const ObjectId& id) override {
    const git_oid name = name_of(id);
    git_odb_object* read = nullptr;
    errno = 0;
    if (!found(git_.odb_read(&read, odb_.get(), &name), id)) return std::nullopt;
    return adopt(read);
  }

 private:
  Object adopt(git_odb_object* read) const {
    Object object;
    object.owner = std::shared_ptr<git_odb_object>(read, git_.odb_object_free);
    object.bytes = {static_cast<const char*>(git_.odb_object_data(read)), git_.odb_object_size(read)};
    const git_object_t type = git_.odb_object_type(read);
    if (type == GIT_OBJECT_COMMIT) object.type = ObjectType::commit;
    if (type == GIT_OBJECT_TREE) object.type = ObjectType::tree;
    if (type == GIT_OBJECT_BLOB) object.type = ObjectType::blob;
    return object;
  }

  static git_oid name_of(const ObjectId& id) { return as_libgit2_id<git_oid>(id); }

  // A pack that cannot be opened or mapped would pass for one that lacks the object.
  bool found(int result, const ObjectId& id) const {
    if (result < 0 && errno == ENOMEM) throw std::bad_alloc();
    if (result < 0 && (errno == EMFILE || errno == ENFILE))
      throw Error(ErrorCode::io,
                  "too many files are open to read object " + id.hex() + "; raise `ulimit -n`");
    if (result < 0 && result != GIT_ENOTFOUND)
      git_.fail("read object " + id.hex() + " (`git fsck` may say why)");
    return result >= 0;
  }

  const Libgit2& git_ = Libgit2::get();
  std::unique_ptr<git_odb, void (*)(git_odb*)> odb_{nullptr, git_.odb_free};
};

}  // namespace

void load_libgit2() { Libgit2::get(); }

std::unique_ptr<ObjectSource> libgit2_source(const std::vector<std::filesystem::path>& folders) {
  return std::make_unique<Libgit2Source>(folders);
}

std::optional<std::string> merge_texts(std::string_view base, std::string_view ours,
                                       std::string_view theirs) {
  const Libgit2& git = Libgit2::get();
  const auto input_of = [](std::string_view text) {
    return git_merge_file_input{
        .version = GIT_MERGE_FILE_INPUT_VERSION, .ptr = text.data(), .size = text.size()};
  };
  const std::array inputs{input_of(base), input_of(ours), input_of(theirs)};
  git_merge_file_result result{};
  if (git.merge_file(&result, &inputs.at(0), &inputs.at(1), &inputs.at(2), nullptr) < 0)
    git.fail("merge a file");
  const std::unique_ptr<git_merge_file_result, void (*)(git_merge_file_result*)> owner(
      &result, git.merge_file_result_free);
  if (result.automergeable == 0) return std::nullopt;
  return result.len > 0 ? std::string(result.ptr, result.len) : std::string();
}

}  // namespace stoa::git
