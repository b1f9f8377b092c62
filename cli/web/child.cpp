#include "cli/web/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <cerrno>
#include <csignal>

#include "base/system.hpp"

namespace stoa::web {
namespace {

std::string_view variable_name(std::string_view entry) { return entry.substr(0, entry.find('=')); }

}  // namespace

Child::Child(const Words& words, const Words& variables, Errors errors) {
  std::vector<const char*> environment;
  for (char** entry = system::environment(); *entry != nullptr; ++entry) {
    if (std::ranges::find(variables, variable_name(*entry), variable_name) == variables.end())
      environment.push_back(*entry);
  }
  for (const std::string& entry : variables) {
    if (entry != variable_name(entry)) environment.push_back(entry.c_str());
  }
  environment.push_back(nullptr);
  const disk::Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
  std::array<disk::Descriptor, 2> ends = system::pipe();
  process_ = system::spawn(words, {.streams = {nothing.number(), ends[1].number(),
                                               errors == Errors::dropped ? nothing.number() : -1},
                                   .environment = environment.data(),
                                   .own_group = true});
  output_ = std::move(ends[0]);
}

// The process is waited for only here, so that its id cannot pass to another while kill() may be called.
Child::~Child() {
  kill();
  while (::waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

bool Child::read(std::string& into, std::chrono::milliseconds patience) const {
  pollfd output{output_.number(), POLLIN, 0};
  return ::poll(&output, 1, static_cast<int>(patience.count())) <= 0 || system::read_some(output.fd, into);
}

void Child::kill() const { ::kill(-process_, SIGKILL); }

std::shared_ptr<Child> Children::start(const Words& words, const Words& variables, const std::string& place) {
  const std::lock_guard lock(mutex_);
  std::erase_if(running_, [&](const auto& entry) {
    const std::shared_ptr<Child> child = entry.second.lock();
    const bool is_replaced = child && !place.empty() && entry.first == place;
    if (is_replaced) child->kill();
    return !child || is_replaced;
  });
  if (is_stopped_ || running_.size() >= most) return nullptr;
  auto child = std::make_shared<Child>(words, variables, Child::Errors::dropped);
  running_.emplace(place, child);
  return child;
}

void Children::stop() {
  const std::lock_guard lock(mutex_);
  is_stopped_ = true;
  for (const auto& [place, running] : running_) {
    if (const std::shared_ptr<Child> child = running.lock()) child->kill();
  }
}

}  // namespace stoa::web
