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

/// A running program. It is killed, with all that it has started, when this object is destroyed.
class Child {
 public:
  enum class Errors { dropped, inherited };

  /// Starts the program. Each of `variables` is NAME=VALUE, or NAME alone for one that it must not see.
  /// Throws std::system_error.
  Child(const Words& words, const Words& variables, Errors errors);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Appends what it prints within that time, if anything. Returns false at the end.
  bool read(std::string& into, std::chrono::milliseconds patience) const;
  /// Kills the program and all that it has started. Any thread may call it.
  void kill() const;

 private:
  pid_t process_ = -1;
  disk::Descriptor output_;
};

/// Keeps count of the programs that are running. Any thread may use it.
class Children {
 public:
  static constexpr std::size_t most = 8;

  /// Starts a program, and kills the one before it in the same `place`, unless that is empty. Returns null if
  /// too many are running, or after stop().
  std::shared_ptr<Child> start(const Words& words, const Words& variables, const std::string& place);
  /// Kills all, and lets no more start.
  void stop();

 private:
  std::mutex mutex_;
  std::multimap<std::string, std::weak_ptr<Child>> running_;
  bool is_stopped_ = false;
};

}  // namespace stoa::web
