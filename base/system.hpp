// All that differs between Linux and macOS. Failures throw std::system_error.
#pragma once

#include <sys/stat.h>
#include <sys/types.h>

#include <array>
#include <cstdint>
#include <ctime>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "base/disk.hpp"

namespace stoa::system {

/// Returns how many cores this process may use, which is at least 1.
unsigned usable_cores();
/// Returns the bytes of memory that the machine has, or 0 if that is not known.
std::uint64_t physical_memory();
/// Gives what has been freed back to the system, where the allocator would keep it.
void release_free_memory();

/// Returns NAME=VALUE for each variable, and then null.
char** environment();
std::filesystem::path own_executable();
/// Returns the name of the program that shows an address in the user's browser.
const char* browser_opener();
/// Returns the names by which dlopen() may know a library, such as "git2" of version "1.5". `folder` is where
/// it lay at build time.
std::vector<std::string> library_names(const std::string& name, const std::string& version,
                                       const std::string& folder);

std::timespec modified_at(const struct stat& facts);
std::timespec changed_at(const struct stat& facts);

/// Returns what wcwidth() does in a locale of UTF-8, which the first call loads.
int columns_of(char32_t code);
/// Returns what std::string_view::rfind() does, but reads many bytes at a time where the C library can.
std::size_t find_last(std::string_view text, char byte);

/// Returns the reading end of a new pipe, and then its writing end. No program inherits them.
std::array<disk::Descriptor, 2> pipe();
/// Returns two connected sockets, which no program inherits. With send_some(), a closed end raises no
/// SIGPIPE.
std::array<disk::Descriptor, 2> socket_pair();

enum class Wait : bool { no, yes };
/// Sends the start of `bytes` to such a socket, and drops that. Returns false once the other end is closed.
bool send_some(int socket, std::string_view& bytes, Wait wait = Wait::yes);
/// Appends what there is to read, waiting for at least a byte or a signal. Returns false at the end.
bool read_some(int from, std::string& into);

struct Launch {
  /// These become standard input, output and error. With -1 the program inherits ours.
  std::array<int, 3> streams = {-1, -1, -1};
  const char* const* environment = nullptr;  ///< With null it inherits ours.
  bool own_group = false;                    ///< It leads a group of processes, and has no signal blocked.
};
/// Starts the program that the first word names, by PATH unless that has a slash.
pid_t spawn(const std::vector<std::string>& words, const Launch& launch);
/// Waits for a child to end, and returns its exit status, or 128 plus the signal that ended it.
int wait_for(pid_t child);

}  // namespace stoa::system
