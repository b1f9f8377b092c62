// The one seam through which index files are read and written. Failures throw Error (io).
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace stoa::disk {

using Path = std::filesystem::path;

/// A hook is asked before every system call here, and a result other than 0 fails the call with that errno.
/// Tests set one, while no other thread runs, to break each step in turn.
using FaultHook = int (*)();
void set_fault_hook(FaultHook hook);

/// Owns a file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int number() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

/// A whole file, open for reading. It stays valid when the file is deleted.
///
/// While the process has descriptors to spare, it keeps one, and is mapped only when that is asked for.
/// Otherwise it is mapped at once and closed, so that any number may be open.
class Mapping {
 public:
  /// Opens a file, or returns nothing if there is no such file.
  static std::optional<Mapping> open(const Path& path);

  Mapping(Mapping&& other) noexcept
      : file_(std::move(other.file_)), size_(other.size_), address_(std::exchange(other.address_, nullptr)) {}
  Mapping& operator=(Mapping&&) = delete;
  ~Mapping();

  std::uint64_t size() const { return size_; }
  /// Maps the file unless that is done, and returns its bytes. An empty file gives null.
  const char* map();
  /// Does the same, and gives up the descriptor.
  std::string_view map_and_close();
  /// Lets the system take back the pages that were touched. They come again when they are needed.
  void release() const;

  bool has_descriptor() const { return static_cast<bool>(file_); }
  /// Copies some of the bytes through the descriptor, which it must have. Those past a new end of the file
  /// are zero.
  void copy(std::uint64_t offset, std::span<char> into) const;

 private:
  Mapping(Descriptor file, std::uint64_t size) : file_(std::move(file)), size_(size) {}

  Descriptor file_;
  std::uint64_t size_;
  void* address_ = nullptr;
};

/// Says who may use a new file or folder.
struct Access {
  struct Owner {
    uid_t user = 0;
    gid_t group = 0;
  };

  mode_t file_mode = 0600;
  mode_t folder_mode = 0700;
  std::optional<Owner> owner;  ///< Root hands it to this owner.
};

enum class Sync : bool { no, yes };

/// Creates the file anew, in place of any that has its name.
void write_file(const Path& path, std::string_view bytes, const Access& access, Sync sync = Sync::yes);
/// Sets a regular file's mode. It leaves a symbolic link alone, and a file whose mode this user may not
/// change.
void set_mode(const Path& path, mode_t mode);
void rename(const Path& from, const Path& to);
void sync_folder(const Path& folder);
/// Deletes a file. One that is gone already is no failure.
void remove(const Path& path);
/// Returns the names in a folder, in no order.
std::vector<std::string> list(const Path& folder);
/// Creates a folder, and those above it, unless it exists.
void make_folder(const Path& folder, const Access& access);

/// A lock that is held for as long as this object and the process live.
struct Lock {
  Descriptor file;
  Descriptor stand_in;
};

/// Locks a file, and calls `on_wait` first if it must wait.
///
/// NFS locks a file exclusively only for one who may write to it. Anyone else takes a shared lock, which
/// keeps those out, and then takes turns with others of its kind at the file `stand_in`, which all may write.
Lock lock(const Path& path, const Path& stand_in, const Access& access, const std::function<void()>& on_wait);

}  // namespace stoa::disk
