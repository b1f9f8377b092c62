#pragma once

#include <chrono>
#include <cstring>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <stoa/error.hpp>

#include "cli/terminal/pager.hpp"

namespace stoa::cli {

/// Thrown when nobody reads the output any more, and SIGPIPE has not already ended the program.
struct OutputClosed {};

/// Takes what a process would print, when another prints it on its behalf.
class Relay {
 public:
  virtual void take_output(std::string_view bytes) = 0;
  /// Takes the pager's command, which comes before the first output.
  virtual void take_pager(std::string_view command) = 0;
  virtual void take_message(std::string_view message) = 0;

 protected:
  ~Relay() = default;
};

/// Sends all further output and messages of this process to the relay, which must outlive them.
void print_through(Relay& relay);

/// Standard output behind a buffer. Whatever writes may throw OutputClosed or Error (io).
class Output {
 public:
  /// Starts this pager when the first byte is written, so never for an empty answer.
  void page_through(std::string command) { pager_command_ = std::move(command); }

  bool is_paging() const { return pager_.has_value(); }
  /// Puts this heading before the first byte, so never above an empty answer.
  void head_with(std::string heading) { heading_ = std::move(heading); }

  void append(std::string_view text) {
    if (text.size() > capacity - used_) return append_across_writes(text);
    std::memcpy(buffer_.get() + used_, text.data(), text.size());
    used_ += text.size();
  }
  void flush();
  /// Flushes the first time, and after that only if a reader has been kept waiting.
  void flush_if_due();
  /// Writes a whole line at once that is no part of the answer, such as a progress record.
  void interject(std::string_view line);
  /// Drops the answer so far and returns true, unless some of it is written already.
  bool take_back();
  /// Flushes, then waits until the user has left the pager.
  void finish();

 private:
  /// The buffer is as large as a pipe, so that the reader works while the next piece is made.
  static constexpr std::size_t capacity = 1 << 16;

  void append_across_writes(std::string_view text);
  void send(std::string_view bytes) const;

  std::unique_ptr<char[]> buffer_{new char[capacity]};
  std::size_t used_ = 0;
  bool written_ = false;
  std::chrono::steady_clock::time_point next_flush_;
  std::string heading_;
  std::string pager_command_;
  std::optional<Pager> pager_;
};

/// Returns the exception that is being handled as an Error, with the way out added where one is known. Call
/// it only in a catch block. Anything that is no std::exception is thrown on.
Error current_error();

/// Writes to standard error as it is. A failure is ignored, as there is nowhere to report it.
void write_to_errors(std::string_view text);
/// Writes "git-stoa: " and the message to standard error, with control characters escaped in each line.
void tell(std::string_view message);

}  // namespace stoa::cli
