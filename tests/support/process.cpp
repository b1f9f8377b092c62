#include "tests/support/process.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <sstream>
#include <system_error>
#include <utility>

namespace stoa::test {
namespace {

constexpr unsigned seconds_until_hung = 240;

int checked(int result, const char* call) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), call);
  return result;
}

/// Input and errors pass through files without a name, so that only the output can block.
int memory_file(const std::string& content) {
  std::string name = std::filesystem::temp_directory_path() / "stoa-stream-XXXXXX";
  const int file = checked(mkostemp(name.data(), O_CLOEXEC), "mkostemp");
  unlink(name.c_str());
  checked(pwrite(file, content.data(), content.size(), 0) == std::ssize(content) ? 0 : -1, "pwrite");
  return file;
}

/// The reading end, then the writing end.
std::array<int, 2> open_output(unsigned short terminal_columns) {
  std::array<int, 2> ends{};
  if (terminal_columns == 0) {
    checked(pipe(ends.data()), "pipe");
    for (const int end : ends) checked(fcntl(end, F_SETFD, FD_CLOEXEC), "fcntl");
    return ends;
  }
  ends[0] = checked(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), "posix_openpt");
  checked(unlockpt(ends[0]), "unlockpt");
  ends[1] = checked(open(ptsname(ends[0]), O_RDWR | O_NOCTTY | O_CLOEXEC), "open");
  termios modes{};
  checked(tcgetattr(ends[1], &modes), "tcgetattr");
  cfmakeraw(&modes);
  checked(tcsetattr(ends[1], TCSANOW, &modes), "tcsetattr");
  const winsize size{.ws_row = 50, .ws_col = terminal_columns};
  checked(ioctl(ends[1], TIOCSWINSZ, &size), "ioctl");
  return ends;
}

std::vector<char*> pointers_to(Arguments& strings) {
  std::vector<char*> pointers;
  for (std::string& string : strings) pointers.push_back(string.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Looks in our PATH, and not in the one that the child is given.
std::string path_of_program(const std::string& name) {
  const char* const folders = std::getenv("PATH");
  std::istringstream rest(folders == nullptr || name.find('/') != std::string::npos ? "" : folders);
  for (std::string folder; std::getline(rest, folder, ':');) {
    const std::filesystem::path path = std::filesystem::path(folder) / name;
    if (access(path.c_str(), X_OK) == 0 && !std::filesystem::is_directory(path)) return path;
  }
  return name;
}

bool append_from(int file, std::string& text) {
  return append_block([file](std::span<char> block) { return read(file, block.data(), block.size()); }, text);
}

}  // namespace

// Linux looks for a pseudo-terminal's bytes, and then whether its other end is closed. A program that writes
// and ends between the two causes an EIO with bytes still to come. A read that starts after that finds them.
bool append_block(const ReadCall& read_call, std::string& text) {
  std::array<char, 1 << 16> block;
  bool is_closed = false;
  ssize_t size = 0;
  do {
    size = read_call(block);
  } while (size < 0 && (errno == EINTR || (errno == EIO && !std::exchange(is_closed, true))));
  if (size > 0) text.append(block.data(), static_cast<std::size_t>(size));
  return size > 0;
}

Process::Process(const Arguments& command, const Launch& launch) : errors_(memory_file("")) {
  Arguments words = command;
  Arguments variables;
  for (const auto& [name, value] : launch.environment) variables.emplace_back(name + '=').append(value);
  const std::vector<char*> argv = pointers_to(words);
  const std::vector<char*> envp = pointers_to(variables);
  const std::string program = path_of_program(command.front());
  const int input = memory_file(launch.input);
  const std::array<int, 2> ends = open_output(launch.terminal_columns);
  output_ = ends[0];

  child_ = checked(fork(), "fork");
  if (child_ == 0) {
    dup2(input, STDIN_FILENO);
    dup2(ends[1], STDOUT_FILENO);
    dup2(launch.errors_to_output ? ends[1] : errors_, STDERR_FILENO);
    setsid();  // Out of reach of the terminal on which the tests run.
    std::signal(SIGPIPE, SIG_DFL);
    alarm(seconds_until_hung);
    if (launch.folder.empty() || chdir(launch.folder.c_str()) == 0)
      execve(program.c_str(), argv.data(), envp.data());
    _exit(127);
  }
  close(input);
  close(ends[1]);
}

Process::~Process() {
  if (child_ > 0) {
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }
  close_output();
  close(errors_);
}

bool Process::read_more() { return output_ >= 0 && append_from(output_, unread_); }

std::string Process::read_line() {
  while (unread_.find('\n') == std::string::npos) {
    if (!read_more()) return std::exchange(unread_, {});
  }
  std::string line = unread_.substr(0, unread_.find('\n') + 1);
  unread_.erase(0, line.size());
  return line;
}

void Process::close_output() {
  if (output_ >= 0) close(std::exchange(output_, -1));
}

void Process::send_signal(int signal) const {
  if (child_ > 0) kill(child_, signal);
}

Outcome Process::wait() {
  while (read_more()) {
  }
  int status = 0;
  checked(waitpid(std::exchange(child_, -1), &status, 0), "waitpid");
  Outcome outcome{.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                  .output = std::move(unread_)};
  lseek(errors_, 0, SEEK_SET);
  while (append_from(errors_, outcome.errors)) {
  }
  return outcome;
}

Outcome run(const Arguments& command, const Launch& launch) { return Process(command, launch).wait(); }

std::string required_variable(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr) throw std::runtime_error(std::string(name) + " is not set: run this by `meson test`");
  return value;
}

}  // namespace stoa::test
