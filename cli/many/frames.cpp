#include "cli/many/frames.hpp"

#include <cstring>

#include "base/bytes.hpp"
#include "base/system.hpp"

namespace stoa::cli {
namespace {

/// A frame starts with its kind, and its size in this machine's own byte order.
constexpr std::size_t frame_head = 1 + sizeof(std::size_t);

}  // namespace

std::string encoded(const Job& job) {
  const Target& target = job.target;
  ByteWriter out;
  for (const Target::Kind kind : {target.kind, target.top_kind}) out.number(static_cast<std::uint64_t>(kind));
  for (const std::string* text : {&target.name, &target.folder, &target.top_folder}) out.text(*text);
  out.number(target.paths.size());
  for (const std::string& path : target.paths) out.text(path);
  out.number(job.limit);
  return out.bytes();
}

Job job_in(std::string_view bytes) {
  Job job;
  Target& target = job.target;
  ByteReader in(bytes);
  for (Target::Kind* kind : {&target.kind, &target.top_kind}) *kind = static_cast<Target::Kind>(in.number());
  for (std::string* text : {&target.name, &target.folder, &target.top_folder}) *text = in.text();
  target.paths.resize(in.number());
  for (std::string& path : target.paths) path = in.text();
  job.limit = in.number();
  return job;
}

std::string encoded(const Answer& answer) {
  ByteWriter out;
  out.number(static_cast<std::uint64_t>(answer.outcome));
  out.number(answer.listed);
  out.number(answer.truncated ? 1 : 0);
  return out.bytes();
}

Answer answer_in(std::string_view bytes) {
  ByteReader in(bytes);
  return {static_cast<Outcome>(in.number()), in.number(), in.number() != 0};
}

void FrameChannel::add(Frame::Kind kind, std::string_view bytes) {
  const std::size_t size = bytes.size();
  outgoing_ += static_cast<char>(kind);
  outgoing_.append(reinterpret_cast<const char*>(&size), sizeof size).append(bytes);
}

bool FrameChannel::send() {
  std::string_view rest = outgoing_;
  while (!rest.empty() && system::send_some(socket_.number(), rest)) {
  }
  const bool is_sent = rest.empty();
  outgoing_.clear();
  return is_sent;
}

bool FrameChannel::receive() {
  incoming_.erase(0, std::exchange(taken_, 0));
  return system::read_some(socket_.number(), incoming_);
}

std::optional<Frame> FrameChannel::take() {
  const std::string_view rest = std::string_view(incoming_).substr(taken_);
  if (rest.size() < frame_head) return std::nullopt;
  std::size_t size = 0;
  std::memcpy(&size, &rest[1], sizeof size);
  if (rest.size() - frame_head < size) return std::nullopt;
  taken_ += frame_head + size;
  return Frame{static_cast<Frame::Kind>(rest[0]), std::string(rest.substr(frame_head, size))};
}

}  // namespace stoa::cli
