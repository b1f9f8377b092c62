#include "cli/terminal/pager.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "base/system.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

// Global, because a signal handler needs them.
std::atomic<int> pager_input = -1;
std::atomic<pid_t> pager_process = 0;

void wait_for_pager() {
  if (const int input = pager_input.exchange(-1); input >= 0) close(input);
  while (pager_process > 0 && waitpid(pager_process, nullptr, 0) < 0 && errno == EINTR) {
  }
  pager_process = 0;
}

void end_after_pager(int signal) {
  wait_for_pager();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

bool is_installed(std::string_view program) {
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : split(path != nullptr ? path : "", ':')) {
    if (access(std::string(folder).append("/").append(program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

/// Returns the pager that the environment and the settings name, in git's order of precedence.
std::string configured_pager(const git::Config& config) {
  const char* from_git = std::getenv("GIT_PAGER");
  std::optional<std::string> own = config.text("pager.stoa");
  try {
    if (!config.flag("pager.stoa", /*otherwise=*/true)) return {};
    own.reset();
  } catch (const Error&) {
    // It is no boolean, so it names a command.
  }
  if (from_git != nullptr) return from_git;
  if (own) return *own;
  if (const auto general = config.text("core.pager")) return *general;
  if (const char* from_user = std::getenv("PAGER")) return from_user;
  return is_installed("less") ? "less" : "";
}

}  // namespace

std::string pager_command(const git::Config& config) {
  const std::string command = configured_pager(config);
  return command == "cat" ? "" : command;
}

Pager::Pager(const std::string& command) {
  // git's defaults: pass colours, and quit if all fits on one screen.
  setenv("LESS", "FRX", /*overwrite=*/0);
  setenv("LV", "-c", /*overwrite=*/0);
  try {
    const std::array<disk::Descriptor, 2> ends = system::pipe();
    input_ = fcntl(ends[1].number(), F_DUPFD_CLOEXEC, 0);
    pager_input = input_;
    pager_process = system::spawn({"/bin/sh", "-c", command}, {{ends[0].number(), -1, -1}});
  } catch (const std::system_error& fault) {
    wait_for_pager();
    throw Error(ErrorCode::io, "cannot start the pager: " + fault.code().message() + "; try --no-pager");
  }
  for (const int signal : {SIGINT, SIGHUP, SIGTERM, SIGQUIT, SIGPIPE}) std::signal(signal, end_after_pager);
}

Pager::~Pager() { wait_for_pager(); }

}  // namespace stoa::cli
