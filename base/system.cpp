#include "base/system.hpp"

#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace stoa::system {

std::array<disk::Descriptor, 2> socket_pair() {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a pair of sockets");
  return {disk::Descriptor(ends[0]), disk::Descriptor(ends[1])};
}

bool send_some(int socket, std::string_view& bytes, Wait wait) {
  const ssize_t size =
      ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL | (wait == Wait::no ? MSG_DONTWAIT : 0));
  if (size > 0) bytes.remove_prefix(static_cast<std::size_t>(size));
  return size >= 0 || errno == EINTR || errno == EAGAIN;
}

bool read_some(int from, std::string& into) {
  std::array<char, 1 << 16> buffer;
  const ssize_t size = ::read(from, buffer.data(), buffer.size());
  if (size > 0) into.append(buffer.data(), static_cast<std::size_t>(size));
  return size > 0 || (size < 0 && errno == EINTR);
}

}  // namespace stoa::system
