// Runs other programs for tests: never through a shell, and in exactly the environment that is given.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace stoa::test {

using Arguments = std::vector<std::string>;
using Environment = std::map<std::string, std::string>;

/// How to start a program.
struct Launch {
  std::string input;
  std::filesystem::path folder;  ///< Empty for the current one.
  Environment environment;
  /// Unless 0, standard output is a pseudo-terminal this wide, which leaves line ends as they are.
  unsigned short terminal_columns = 0;
  bool errors_to_output = false;  ///< Standard error goes to the same pipe or terminal.
};

struct Outcome {
  int status = 0;  ///< The exit status, or 128 plus the signal that ended it.
  std::string output;
  std::string errors;
};

/// A program in the background. One that hangs for minutes, or outlives this object, is killed.
/// It blocks when its output fills a pipe, until that is read.
class Process {
 public:
  /// `command[0]` is looked up on this process's PATH. A program that cannot be run ends with status 127.
  Process(const Arguments& command, const Launch& launch);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// The next line of output with its line break, or what is left at the end.
  std::string read_line();
  /// Stops listening, as `head` does.
  void close_output();
  void send_signal(int signal) const;
  /// Reads the rest of the output and waits for the end. Call it once.
  Outcome wait();

 private:
  bool read_more();

  pid_t child_ = -1;
  int output_ = -1;
  int errors_ = -1;
  std::string unread_;
};

/// Runs a program to its end.
Outcome run(const Arguments& command, const Launch& launch);

/// Answers as read(2) does.
using ReadCall = std::function<ssize_t(std::span<char>)>;

/// Adds the next bytes of a file, pipe or pseudo-terminal to `text`. Returns false at the end.
bool append_block(const ReadCall& read_call, std::string& text);

/// A variable of this process's environment. Throws if it is not set, which fails the test.
std::string required_variable(const char* name);

}  // namespace stoa::test
