#include "cli/output/output.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <new>
#include <system_error>
#include <utility>

#include "base/strings.hpp"
#include "cli/output/escape.hpp"
#include "gitbridge/repo/process.hpp"

namespace stoa::cli {
namespace {

/// This is too short for anyone to notice, and long enough to fill the buffer when rows come fast.
constexpr std::chrono::milliseconds longest_wait{20};

Relay* relay_in_use = nullptr;

/// Writes all bytes, also to a file that does not block. Returns 0, or the errno of the failure.
int write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd ready{.fd = file, .events = POLLOUT};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

}  // namespace

void print_through(Relay& relay) { relay_in_use = &relay; }

void Output::append_across_writes(std::string_view text) {
  while (text.size() > capacity - used_) {
    const std::size_t room = capacity - used_;
    append(text.substr(0, room));
    text.remove_prefix(room);
    flush();
  }
  append(text);
}

void Output::send(std::string_view bytes) const {
  if (relay_in_use != nullptr) return relay_in_use->take_output(bytes);
  const int fault = write_all(pager_ ? pager_->input() : STDOUT_FILENO, bytes);
  if (fault == EPIPE) throw OutputClosed();
  if (fault != 0) throw Error(ErrorCode::io, std::string("cannot write the output: ") + std::strerror(fault));
}

void Output::flush() {
  if (used_ == 0) return;
  if (!pager_command_.empty()) {
    const std::string command = std::exchange(pager_command_, {});
    if (relay_in_use != nullptr) {
      relay_in_use->take_pager(command);
    } else {
      pager_.emplace(command);
    }
  }
  written_ = true;
  if (!heading_.empty()) send(std::exchange(heading_, {}));
  send({buffer_.get(), std::exchange(used_, 0)});
  next_flush_ = std::chrono::steady_clock::now() + longest_wait;
}

void Output::flush_if_due() {
  if (std::chrono::steady_clock::now() >= next_flush_) flush();
}

void Output::interject(std::string_view line) {
  flush();
  send(line);
}

bool Output::take_back() {
  if (!written_) used_ = 0;
  return !written_;
}

void Output::finish() {
  flush();
  pager_command_.clear();
  pager_.reset();
}

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    const std::string message = error.what();
    if (error.code() != ErrorCode::damaged_index || message.find("--rebuild") != std::string::npos)
      return error;
    return {error.code(), message + "; run `git stoa index --rebuild`"};
  } catch (const std::bad_alloc&) {
    return {ErrorCode::limit, "out of memory; narrow the search, or index with fewer --threads"};
  } catch (const std::system_error& error) {
    return {ErrorCode::io, error.what()};
  } catch (const std::exception& error) {
    return {ErrorCode::internal, std::string("internal error: ") + error.what()};
  }
}

void write_to_errors(std::string_view text) { write_all(STDERR_FILENO, text); }

void tell(std::string_view message) {
  if (relay_in_use != nullptr) return relay_in_use->take_message(message);
  std::string text = "git-stoa: ";
  for (const std::string_view line : split(message)) text += escaped(line) + '\n';
  write_to_errors(text);
}

}  // namespace stoa::cli
