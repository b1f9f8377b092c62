#include "base/system.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#include <mach-o/dyld.h>
#include <xlocale.h>
#else
#include <sched.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <algorithm>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstring>
#include <cwchar>
#include <system_error>

namespace stoa::system {
namespace {

[[noreturn]] void throw_errno(const char* action) {
  throw std::system_error(errno, std::generic_category(), action);
}

std::array<disk::Descriptor, 2> owned(std::array<int, 2> ends) {
  return {disk::Descriptor(ends[0]), disk::Descriptor(ends[1])};
}

}  // namespace

#ifdef __APPLE__

// Descriptors cannot be marked as they are made, so a new program gets only those that are named.
constexpr short spawn_flags = POSIX_SPAWN_CLOEXEC_DEFAULT;
constexpr int send_flags = 0;
constexpr const char* unicode_locale = "en_US.UTF-8";

unsigned usable_cores() { return static_cast<unsigned>(std::max(::sysconf(_SC_NPROCESSORS_ONLN), 1L)); }

char** environment() { return *_NSGetEnviron(); }

std::filesystem::path own_executable() {
  std::uint32_t size = 0;
  _NSGetExecutablePath(nullptr, &size);
  std::string path(size, '\0');
  _NSGetExecutablePath(path.data(), &size);
  return std::filesystem::canonical(path.c_str());
}

const char* browser_opener() { return "open"; }

// The loader does not look where Homebrew puts them.
std::vector<std::string> library_names(const std::string& name, const std::string& version,
                                       const std::string& folder) {
  const std::string file = "lib" + name + '.' + version + ".dylib";
  return {folder + '/' + file, "/opt/homebrew/lib/" + file, "/usr/local/lib/" + file};
}

std::timespec modified_at(const struct stat& facts) { return facts.st_mtimespec; }
std::timespec changed_at(const struct stat& facts) { return facts.st_ctimespec; }

std::array<disk::Descriptor, 2> pipe() {
  std::array<int, 2> ends{};
  if (::pipe(ends.data()) != 0) throw_errno("cannot make a pipe");
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
  return owned(ends);
}

std::array<disk::Descriptor, 2> socket_pair() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) throw_errno("cannot make a pair of sockets");
  const int on = 1;
  for (const int end : ends) {
    ::fcntl(end, F_SETFD, FD_CLOEXEC);
    ::setsockopt(end, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
  }
  return owned(ends);
}

static void inherit(posix_spawn_file_actions_t& actions, int stream) {
  ::posix_spawn_file_actions_addinherit_np(&actions, stream);
}

#else

constexpr short spawn_flags = 0;
constexpr int send_flags = MSG_NOSIGNAL;
constexpr const char* unicode_locale = "C.UTF-8";

unsigned usable_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return std::max(static_cast<unsigned>(CPU_COUNT(&cores)), 1U);
}

char** environment() { return environ; }

std::filesystem::path own_executable() { return std::filesystem::read_symlink("/proc/self/exe"); }

const char* browser_opener() { return "xdg-open"; }

std::vector<std::string> library_names(const std::string& name, const std::string& version,
                                       const std::string& folder) {
  const std::string file = "lib" + name + ".so." + version;
  return {file, folder + '/' + file};
}

std::timespec modified_at(const struct stat& facts) { return facts.st_mtim; }
std::timespec changed_at(const struct stat& facts) { return facts.st_ctim; }

std::array<disk::Descriptor, 2> pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_errno("cannot make a pipe");
  return owned(ends);
}

std::array<disk::Descriptor, 2> socket_pair() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw_errno("cannot make a pair of sockets");
  return owned(ends);
}

static void inherit(posix_spawn_file_actions_t& /*actions*/, int /*stream*/) {}

#endif

std::uint64_t physical_memory() {
  const long pages = ::sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? static_cast<std::uint64_t>(pages) * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE))
                   : 0;
}

void release_free_memory() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
}

int columns_of(char32_t code) {
  static const locale_t unicode = ::newlocale(LC_CTYPE_MASK, unicode_locale, locale_t());
  const locale_t before = ::uselocale(unicode);
  const int columns = ::wcwidth(static_cast<wchar_t>(code));
  ::uselocale(before);
  return columns;
}

std::size_t find_last(std::string_view text, char byte) {
#ifdef __GLIBC__
  const void* found = text.empty() ? nullptr : ::memrchr(text.data(), byte, text.size());
  return found == nullptr ? std::string_view::npos
                          : static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
#else
  return text.rfind(byte);
#endif
}

bool send_some(int socket, std::string_view& bytes, Wait wait) {
  // macOS waits whatever the flags say, unless no more is sent than poll() has promised room for.
  constexpr std::size_t promised = send_flags == 0 ? 2048 : SIZE_MAX;
  const ssize_t size = wait == Wait::yes ? ::send(socket, bytes.data(), bytes.size(), send_flags)
                                         : ::send(socket, bytes.data(), std::min(bytes.size(), promised),
                                                  send_flags | MSG_DONTWAIT);
  if (size > 0) bytes.remove_prefix(static_cast<std::size_t>(size));
  return size >= 0 || errno == EINTR || errno == EAGAIN;
}

bool read_some(int from, std::string& into) {
  std::array<char, 1 << 15> buffer;
  const ssize_t size = ::read(from, buffer.data(), buffer.size());
  if (size > 0) into.append(buffer.data(), static_cast<std::size_t>(size));
  return size > 0 || (size < 0 && errno == EINTR);
}

pid_t spawn(const std::vector<std::string>& words, const Launch& launch) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream) {
    if (launch.streams[stream] < 0) {
      inherit(actions, stream);
    } else {
      ::posix_spawn_file_actions_adddup2(&actions, launch.streams[stream], stream);
    }
  }
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  ::posix_spawnattr_setsigmask(&attributes, &none);
  ::posix_spawnattr_setflags(
      &attributes, spawn_flags | (launch.own_group ? POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK : 0));
  pid_t child = -1;
  const int code =
      ::posix_spawnp(&child, pointers[0], &actions, &attributes, pointers.data(),
                     launch.environment != nullptr ? const_cast<char**>(launch.environment) : environment());
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw std::system_error(code, std::generic_category(), "cannot run " + words[0]);
  return child;
}

int wait_for(pid_t child) {
  int status = 0;
  while (::waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw_errno("cannot wait for a program");
  }
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace stoa::system
