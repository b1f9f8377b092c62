// What a worker and the process that started it tell each other.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/disk.hpp"
#include "cli/many/question.hpp"
#include "cli/many/targets.hpp"

namespace stoa::cli {

/// One message. A job goes to the worker, and all other kinds come from it.
struct Frame {
  enum class Kind : char { job, output, pager, message, submodule, answer };

  Kind kind{};
  std::string bytes;
};

/// A repository to ask, and how many results it may list.
struct Job {
  Target target;
  std::uint64_t limit = UINT64_MAX;
};

/// These turn a job or an answer into the bytes of a frame, and back.
std::string encoded(const Job& job);
std::string encoded(const Answer& answer);
Job job_in(std::string_view bytes);
Answer answer_in(std::string_view bytes);

/// One end of a pair of sockets.
class FrameChannel {
 public:
  explicit FrameChannel(disk::Descriptor socket) : socket_(std::move(socket)) {}

  /// Returns the file descriptor.
  int number() const { return socket_.number(); }

  /// Queues a frame until the next send().
  void add(Frame::Kind kind, std::string_view bytes);
  /// Sends all queued frames, and waits until that is done. Returns false if the other end is gone.
  bool send();
  /// Waits for more bytes. Returns false if the other end is gone.
  bool receive();
  /// Removes and returns the next frame, or nothing if none has been received whole.
  std::optional<Frame> take();

 private:
  disk::Descriptor socket_;
  std::string outgoing_;
  std::string incoming_;
  std::size_t taken_ = 0;
};

}  // namespace stoa::cli
