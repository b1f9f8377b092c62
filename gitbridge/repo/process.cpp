#include "gitbridge/repo/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <unordered_set>

#include <stoa/error.hpp>

#include "base/system.hpp"

namespace stoa::git {
namespace {

using disk::Descriptor;
using system::read_some;
using system::send_some;
using system::wait_for;

/// What every git gets, unless its caller says otherwise.
constexpr std::array<std::string_view, 5> usual_variables = {
    "GIT_NO_LAZY_FETCH=1",
    "GIT_ALLOW_PROTOCOL=",  // It stops the fetch of a git too old to know the first.
    "GIT_OPTIONAL_LOCKS=0",
    "GIT_REF_PARANOIA=0",  // Broken refs are passed over. survey_refs() reports them.
    "GIT_CONFIG",          // It would make `git config` alone read another file.
};

/// Returns the environment for git, which points into the texts of `variables`, so each must end in a NUL. Of
/// several entries for one name, the first counts.
std::vector<const char*> environment_with(Variables variables) {
  variables.insert(variables.end(), usual_variables.begin(), usual_variables.end());
  for (char** inherited = system::environment(); *inherited != nullptr; ++inherited)
    variables.emplace_back(*inherited);
  std::unordered_set<std::string_view> names;
  std::vector<const char*> environment;
  for (const std::string_view entry : variables) {
    const std::string_view name = entry.substr(0, entry.find('='));
    if (names.insert(name).second && name != entry) environment.push_back(entry.data());
  }
  environment.push_back(nullptr);
  return environment;
}

[[noreturn]] void fail_to_start(int code) {
  throw Error(ErrorCode::git, "cannot run git: " + std::generic_category().message(code));
}

struct Channel {
  Channel() {
    try {
      std::array<Descriptor, 2> ends = system::socket_pair();
      ours = std::move(ends[0]);
      theirs = std::move(ends[1]);
    } catch (const std::system_error& error) {
      fail_to_start(error.code().value());
    }
  }
  Descriptor ours;
  Descriptor theirs;
};

/// Starts git. `streams` become its standard input, output and error, and for -1 it inherits ours.
pid_t spawn(const Arguments& arguments, std::array<int, 3> streams, const Variables& own_variables = {}) {
  Arguments words = {"git"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  try {
    return system::spawn(words, {streams, environment_with(own_variables).data()});
  } catch (const std::system_error& error) {
    fail_to_start(error.code().value());
  }
}

/// Feeds git its input and reads both its outputs at once, so that neither side waits for the other. `heard`
/// is called when there is more in the result's output, and returns whether to go on.
GitResult converse(const Arguments& arguments, std::string_view input, Variables variables,
                   const std::function<bool(std::string&)>& heard) {
  std::array<Channel, 3> channels;
  variables.emplace_back("LANGUAGE=en");
  const pid_t child = spawn(
      arguments, {channels[0].theirs.number(), channels[1].theirs.number(), channels[2].theirs.number()},
      variables);
  for (Channel& channel : channels) channel.theirs = Descriptor();
  GitResult result;
  while (channels[1].ours || channels[2].ours) {
    if (input.empty()) channels[0].ours = Descriptor();
    std::array<pollfd, 3> polls{{{channels[0].ours.number(), POLLOUT, 0},
                                 {channels[1].ours.number(), POLLIN, 0},
                                 {channels[2].ours.number(), POLLIN, 0}}};
    if (::poll(polls.data(), polls.size(), -1) < 0 && errno != EINTR) fail_to_start(errno);
    if (polls[0].revents != 0 && !send_some(polls[0].fd, input, system::Wait::no)) input = {};
    if (polls[1].revents != 0 && !read_some(polls[1].fd, result.output)) channels[1].ours = Descriptor();
    if (polls[2].revents != 0 && !read_some(polls[2].fd, result.errors)) channels[2].ours = Descriptor();
    if (!result.output.empty() && !heard(result.output)) {
      ::kill(child, SIGKILL);
      wait_for(child);
      return {.was_stopped = true};
    }
  }
  channels[0].ours = Descriptor();
  result.status = wait_for(child);
  return result;
}

}  // namespace

std::string GitResult::reason() const {
  std::string_view text = errors;
  if (text.starts_with("fatal: ")) text.remove_prefix(7);
  while (text.ends_with('\n')) text.remove_suffix(1);
  return text.empty() ? "git ended with status " + std::to_string(status) : std::string(text);
}

GitResult run_git(const Arguments& arguments, std::string_view input, const Variables& variables) {
  return converse(arguments, input, variables, [](std::string&) { return true; });
}

GitResult stream_git(const Arguments& arguments, std::string_view input,
                     const std::function<bool(std::string_view)>& take, const Variables& variables) {
  return converse(arguments, input, variables,
                  [&](std::string& output) { return take(std::exchange(output, {})); });
}

std::string git_output(const Arguments& arguments, std::string_view input) {
  GitResult result = run_git(arguments, input);
  if (result.status != 0)
    throw Error(ErrorCode::git, "git " + arguments.front() + " failed: " + result.reason());
  return std::move(result.output);
}

int run_git_in_place(const Arguments& arguments, std::string_view input) {
  Channel channel;
  const pid_t child = spawn(arguments, {channel.theirs.number(), -1, -1});
  channel.theirs = Descriptor();
  while (!input.empty() && send_some(channel.ours.number(), input)) {
  }
  channel.ours = Descriptor();
  return wait_for(child);
}

Variables plain_pathspecs() {
  return {"GIT_LITERAL_PATHSPECS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"};
}

GitServer::GitServer(const Arguments& arguments) {
  Channel channel;
  const Descriptor silence(::open("/dev/null", O_WRONLY | O_CLOEXEC));
  child_ = spawn(arguments, {channel.theirs.number(), channel.theirs.number(), silence.number()});
  socket_ = std::move(channel.ours);
}

GitServer::~GitServer() {
  socket_ = Descriptor();
  while (::waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void GitServer::send(std::string_view request) const {
  while (!request.empty()) {
    if (!send_some(socket_.number(), request))
      throw Error(ErrorCode::git, "git ended while objects were read");
  }
}

void GitServer::fill() {
  buffer_.erase(0, used_);
  used_ = 0;
  if (!read_some(socket_.number(), buffer_)) {
    throw Error(ErrorCode::git, "git ended while objects were read; `git fsck` may say why");
  }
}

std::string GitServer::receive_line() {
  while (buffer_.find('\n', used_) == std::string::npos) fill();
  std::string line = receive(buffer_.find('\n', used_) + 1 - used_);
  line.pop_back();
  return line;
}

std::string GitServer::receive(std::size_t size) {
  while (buffer_.size() - used_ < size) fill();
  std::string bytes = buffer_.substr(used_, size);
  used_ += size;
  return bytes;
}

}  // namespace stoa::git
