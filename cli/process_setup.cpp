#include "cli/process_setup.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <csignal>

#include "cli/heap.hpp"

namespace stoa::cli {
namespace {

/// Opens /dev/null in place of each closed standard stream. Otherwise a file could take its number, and get
/// what is meant for the stream.
void fill_closed_streams() {
  std::array<pollfd, 3> streams{{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}}};
  if (::poll(streams.data(), streams.size(), 0) <= 0) return;
  for (const pollfd& stream : streams) {
    if ((stream.revents & POLLNVAL) != 0) ::open("/dev/null", O_RDONLY);  // Writing to it still fails.
  }
}

void allow_more_open_files() {
  constexpr rlim_t wanted = 8192;
  rlimit files{};
  if (::getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= wanted) return;
  files.rlim_cur = std::min(wanted, files.rlim_max);
  ::setrlimit(RLIMIT_NOFILE, &files);
}

}  // namespace

void set_up_process() {
  std::signal(SIGXFSZ, SIG_IGN);  // A file over the size that ulimit allows is then a failed write.
  std::signal(SIGCHLD, SIG_DFL);  // While it is ignored, no exit status of git can be had.
  fill_closed_streams();
  allow_more_open_files();
  prepare_heap();
}

}  // namespace stoa::cli
