#include "cli/terminal/pager.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include <stoa/error.hpp>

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
  for (const std::string_view folder : git::split(path != nullptr ? path : "", ':')) {
    if (access(std::string(folder).append("/").append(program).c_str(), X_OK) == 0) return true;
  }
  return false;
}

std::string configured_pager(const git::Config& config) {
  const char* from_git = std::getenv("GIT_PAGER");
  std::optional<std::string> own = config.text("pager.stoa");
  try {
    if (!config.flag("pager.stoa", true)) return {};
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
  setenv("LESS", "FRX", 0);
  setenv("LV", "-c", 0);
  std::array<int, 2> ends{};
  int fault = pipe2(ends.data(), O_CLOEXEC) == 0 ? 0 : errno;
  pid_t child = 0;
  if (fault == 0) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
    std::array<std::string, 3> words{"sh", "-c", command};
    const std::array<char*, 4> argv{words[0].data(), words[1].data(), words[2].data(), nullptr};
    fault = posix_spawn(&child, "/bin/sh", &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0]);
    if (fault != 0) close(ends[1]);
  }
  if (fault != 0) {
    throw Error(ErrorCode::io,
                std::string("cannot start the pager: ") + std::strerror(fault) + "; try --no-pager");
  }
  input_ = ends[1];
  pager_input = input_;
  pager_process = child;
  for (const int signal : {SIGINT, SIGHUP, SIGTERM, SIGQUIT, SIGPIPE}) std::signal(signal, end_after_pager);
}

Pager::~Pager() { wait_for_pager(); }

}  // namespace stoa::cli
