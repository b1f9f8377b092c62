#include "base/disk.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <memory>
#include <new>
#include <system_error>

#include <stoa/error.hpp>

namespace stoa::disk {
namespace {

FaultHook fault_hook = nullptr;

/// Makes a system call that returns a negative number on failure, again if a signal interrupts it.
template <class Call>
auto attempt(Call call) -> decltype(call()) {
  if (const int fault = fault_hook != nullptr ? fault_hook() : 0; fault != 0) {
    errno = fault;
    return -1;
  }
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR) return result;
  }
}

[[noreturn]] void fail(std::string_view action, const Path& path) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(ErrorCode::io, "cannot " + std::string(action) + " '" + path.string() + "': " + cause);
}

Descriptor open_file(const Path& path, int flags, mode_t mode = 0) {
  return Descriptor(attempt([&] { return ::open(path.c_str(), flags | O_CLOEXEC, mode); }));
}

/// Returns whether the process can afford to keep this descriptor. A new one has the lowest free number, so
/// this leaves half of them for git's packs and pipes.
bool is_spare(const Descriptor& file) {
  static const rlim_t most = [] {
    rlimit limit{};
    return ::getrlimit(RLIMIT_NOFILE, &limit) == 0 ? limit.rlim_cur : 0;
  }();
  constexpr rlim_t always_left = 16;
  return static_cast<rlim_t>(file.number()) + always_left < most / 2;
}

/// Returns whether a change of mode or owner may count as done. Some file systems have no modes, and refuse
/// to set them.
bool mode_is_set(int result) { return result >= 0 || errno == EPERM || errno == ENOTSUP; }

bool grant(const Descriptor& file, mode_t mode, const std::optional<Access::Owner>& owner) {
  if (owner && !mode_is_set(attempt([&] { return ::fchown(file.number(), owner->user, owner->group); })))
    return false;
  return mode_is_set(attempt([&] { return ::fchmod(file.number(), mode); }));
}

/// Opens or creates a file to lock. Only one that is created here is handed over, as an existing name may be
/// a link to any other file.
Descriptor open_lock(const Path& path, mode_t mode, const std::optional<Access::Owner>& owner) {
  Descriptor file = open_file(path, O_RDWR | O_CREAT | O_EXCL, mode);
  if (file && !grant(file, mode, owner)) fail("lock", path);
  if (!file && errno == EEXIST) file = open_file(path, O_RDWR | O_NOFOLLOW);
  if (!file && errno == EACCES) file = open_file(path, O_RDONLY | O_NOFOLLOW);  // Another user made it.
  if (!file) fail("lock", path);
  return file;
}

bool take_lock(const Descriptor& file, int kind, const std::function<void()>& on_wait) {
  if (attempt([&] { return ::flock(file.number(), kind | LOCK_NB); }) == 0) return true;
  if (errno != EWOULDBLOCK) return false;
  on_wait();
  return attempt([&] { return ::flock(file.number(), kind); }) == 0;
}

}  // namespace

void set_fault_hook(FaultHook hook) { fault_hook = hook; }

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

std::optional<Mapping> Mapping::open(const Path& path) {
  Descriptor file = open_file(path, O_RDONLY | O_NONBLOCK);
  if (!file && (errno == ENOENT || errno == ENOTDIR)) return std::nullopt;
  struct stat facts {};
  if (!file || attempt([&] { return ::fstat(file.number(), &facts); }) < 0) fail("read", path);
  Mapping mapping(std::move(file), static_cast<std::uint64_t>(facts.st_size));
  if (!is_spare(mapping.file_)) mapping.map_and_close();
  return mapping;
}

const char* Mapping::map() {
  if (address_ != nullptr || size_ == 0) return static_cast<const char*>(address_);
  void* address = nullptr;
  const int result = attempt([&] {
    address = ::mmap(nullptr, size_, PROT_READ, MAP_SHARED, file_.number(), 0);
    return address == MAP_FAILED ? -1 : 0;
  });
  if (result < 0 && errno == ENOMEM) throw std::bad_alloc();
  if (result < 0)
    throw Error(ErrorCode::io, "cannot map the index: " + std::generic_category().message(errno));
  address_ = address;
  return static_cast<const char*>(address_);
}

std::string_view Mapping::map_and_close() {
  const char* bytes = map();
  file_ = Descriptor();
  return {bytes, size_};
}

void Mapping::release() const {
  if (address_ != nullptr) ::madvise(address_, size_, MADV_DONTNEED);
}

void Mapping::copy(std::uint64_t offset, std::span<char> into) const {
  while (!into.empty()) {
    const ssize_t size = attempt(
        [&] { return ::pread(file_.number(), into.data(), into.size(), static_cast<off_t>(offset)); });
    if (size < 0)
      throw Error(ErrorCode::io, "cannot read the index: " + std::generic_category().message(errno));
    if (size == 0) return std::fill(into.begin(), into.end(), '\0');
    into = into.subspan(static_cast<std::size_t>(size));
    offset += static_cast<std::uint64_t>(size);
  }
}

Mapping::~Mapping() {
  if (address_ != nullptr) ::munmap(address_, size_);
}

void write_file(const Path& path, std::string_view bytes, const Access& access, Sync sync) {
  // A reader may have an older file of this name mapped, and a link must not be followed.
  disk::remove(path);
  const Descriptor file = open_file(path, O_WRONLY | O_CREAT | O_EXCL, access.file_mode);
  if (!file || !grant(file, access.file_mode, access.owner)) fail("create", path);
  while (!bytes.empty()) {
    const ssize_t written = attempt([&] { return ::write(file.number(), bytes.data(), bytes.size()); });
    if (written < 0) fail("write", path);
    bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  if (sync == Sync::yes && attempt([&] { return ::fsync(file.number()); }) < 0) fail("write", path);
}

void set_mode(const Path& path, mode_t mode) {
  struct stat facts {};
  if (::lstat(path.c_str(), &facts) != 0 || !S_ISREG(facts.st_mode) || (facts.st_mode & 0777) == mode) return;
  if (!mode_is_set(attempt([&] { return ::chmod(path.c_str(), mode); }))) fail("protect", path);
}

void rename(const Path& from, const Path& to) {
  if (attempt([&] { return ::rename(from.c_str(), to.c_str()); }) < 0) fail("replace", to);
}

void sync_folder(const Path& folder) {
  const Descriptor file = open_file(folder, O_RDONLY | O_DIRECTORY);
  if (!file || (attempt([&] { return ::fsync(file.number()); }) < 0 && errno != EINVAL)) fail("sync", folder);
}

void remove(const Path& path) {
  if (attempt([&] { return ::unlink(path.c_str()); }) < 0 && errno != ENOENT) fail("delete", path);
}

std::vector<std::string> list(const Path& folder) {
  DIR* stream = nullptr;
  const auto open = [&] {
    stream = ::opendir(folder.c_str());
    return stream != nullptr ? 0 : -1;
  };
  if (attempt(open) < 0) fail("list", folder);
  const std::unique_ptr<DIR, int (*)(DIR*)> owner(stream, ::closedir);
  std::vector<std::string> names;
  while (const dirent* entry = ::readdir(stream)) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  return names;
}

void make_folder(const Path& folder, const Access& access) {
  std::error_code left_to_mkdir;
  if (!std::filesystem::exists(folder.parent_path(), left_to_mkdir)) {
    // The mask can be read only by setting it.
    const mode_t mask = ::umask(0);
    ::umask(mask);
    make_folder(folder.parent_path(),
                {.folder_mode = static_cast<mode_t>(0777 & ~mask), .owner = access.owner});
  }
  if (attempt([&] { return ::mkdir(folder.c_str(), access.folder_mode); }) < 0) {
    if (errno == EEXIST) return;
    fail("create", folder);
  }
  const Descriptor made = open_file(folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
  if (!made || !grant(made, access.folder_mode, access.owner)) fail("create", folder);
}

Lock lock(const Path& path, const Path& stand_in, const Access& access,
          const std::function<void()>& on_wait) {
  Lock held{open_lock(path, access.file_mode, access.owner), Descriptor()};
  if (take_lock(held.file, LOCK_EX, on_wait)) return held;
  if (errno != EBADF || !take_lock(held.file, LOCK_SH, on_wait)) fail("lock", path);
  held.stand_in = open_lock(stand_in, 0666, access.owner);
  if (!take_lock(held.stand_in, LOCK_EX, on_wait)) fail("lock", stand_in);
  return held;
}

}  // namespace stoa::disk
