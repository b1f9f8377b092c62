// Every answer comes from a program that the server starts, so cancelling one is killing that.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "base/disk.hpp"

namespace stoa::web {

using Words = std::vector<std::string>;

/// A program, with all that it starts. It is killed when this goes.
class Child {
 public:
  enum class Errors { dropped, inherited };

  /// Each of `variables` is NAME=VALUE, or NAME alone for one that it must not see. Throws std::system_error.
  Child(const Words& words, const Words& variables, Errors errors);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Appends what it prints within that time, if anything. Returns false at the end.
  bool read(std::string& into, std::chrono::milliseconds patience) const;
  /// Any thread may call it.
  void kill() const;

 private:
  pid_t process_ = -1;
  disk::Descriptor output_;
};

/// Those that run now. Any thread may use it.
class Children {
 public:
  static constexpr std::size_t most = 8;

  /// Kills the one before it in the same `place`, unless that is empty. Null if too many run, or after
  /// stop().
  std::shared_ptr<Child> start(const Words& words, const Words& variables, const std::string& place);
  void stop();

 private:
  std::mutex mutex_;
  std::multimap<std::string, std::weak_ptr<Child>> running_;
  bool is_stopped_ = false;
};

}  // namespace stoa::web
