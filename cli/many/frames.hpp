// What a worker and the process that started it tell each other.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/disk.hpp"
#include "cli/many/question.hpp"
#include "cli/many/targets.hpp"

namespace stoa::cli {

struct Frame {
  enum class Kind : char { job, output, pager, message, submodule, answer };

  Kind kind{};
  std::string bytes;
};

struct Job {
  Target target;
  std::uint64_t limit = UINT64_MAX;
};

std::string encoded(const Job& job);
std::string encoded(const Answer& answer);
Job job_in(std::string_view bytes);
Answer answer_in(std::string_view bytes);

/// One end of a pair of sockets.
class FrameChannel {
 public:
  explicit FrameChannel(disk::Descriptor socket) : socket_(std::move(socket)) {}

  int number() const { return socket_.number(); }

  void add(Frame::Kind kind, std::string_view bytes);
  /// Sends all that was added. These two wait, and return false once the other end is gone.
  bool send();
  bool receive();
  /// The next of those that were received whole.
  std::optional<Frame> take();

 private:
  disk::Descriptor socket_;
  std::string outgoing_;
  std::string incoming_;
  std::size_t taken_ = 0;
};

}  // namespace stoa::cli
