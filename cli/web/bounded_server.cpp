#include "cli/web/bounded_server.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>

#include <chrono>

#include "base/system.hpp"

namespace stoa::web {
namespace {

constexpr std::size_t largest_request = std::size_t{32} << 10;
constexpr std::chrono::seconds time_to_ask{3};
constexpr int milliseconds_to_read = 10'000;

/// Returns a request up to its empty line, or an empty text if it is too long or too slow. No request here
/// has a body.
std::string read_head(int socket) {
  std::string head;
  const auto deadline = std::chrono::steady_clock::now() + time_to_ask;
  while (head.find("\r\n\r\n") == std::string::npos) {
    const auto left =
        std::chrono::duration_cast<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    pollfd ready{socket, POLLIN, 0};
    if (left.count() <= 0 || ::poll(&ready, 1, static_cast<int>(left.count())) <= 0 ||
        !system::read_some(socket, head) || head.size() > largest_request)
      return {};
  }
  return head;
}

/// Which members a stream must have differs between the versions of the library, so none says `override`.
// NOLINTBEGIN(modernize-use-override, readability-make-member-function-const)
class Exchange final : public httplib::Stream {
 public:
  Exchange(int socket, std::string_view request) : socket_(socket), request_(request) {}

  bool is_readable() const { return !request_.empty(); }
  bool wait_readable() const { return is_readable(); }
  bool is_writable() const { return true; }
  bool wait_writable() const { return true; }

  ssize_t read(char* into, size_t size) {
    const std::size_t taken = request_.copy(into, size);
    request_.remove_prefix(taken);
    return static_cast<ssize_t>(taken);
  }

  ssize_t write(const char* bytes, size_t size) {
    for (std::string_view rest(bytes, size); !rest.empty();) {
      pollfd ready{socket_, POLLOUT, 0};
      if (::poll(&ready, 1, milliseconds_to_read) <= 0 || !system::send_some(socket_, rest, system::Wait::no))
        return -1;
    }
    return static_cast<ssize_t>(size);
  }

  void get_remote_ip_and_port(std::string& /*address*/, int& /*port*/) const {}
  void get_local_ip_and_port(std::string& /*address*/, int& /*port*/) const {}
  socket_t socket() const { return socket_; }
  time_t duration() const { return 0; }

 private:
  int socket_;
  std::string_view request_;
};
// NOLINTEND(modernize-use-override, readability-make-member-function-const)

}  // namespace

bool BoundedServer::process_and_close_socket(socket_t socket) {
  const disk::Descriptor owner(socket);
  ::fcntl(socket, F_SETFD, FD_CLOEXEC);
  const std::string head = read_head(socket);
  Exchange exchange(socket, head);
  const bool closes_connection = true;
  bool is_closed = false;
  // Later versions want the addresses as well.
  const auto process = [&](auto& server) {
    if constexpr (requires { server.process_request(exchange, closes_connection, is_closed, nullptr); }) {
      return server.process_request(exchange, closes_connection, is_closed, nullptr);
    } else {
      return server.process_request(exchange, "", 0, "", 0, closes_connection, is_closed, nullptr);
    }
  };
  const bool is_answered = !head.empty() && process(*this);
  ::shutdown(socket, SHUT_RDWR);
  return is_answered;
}

}  // namespace stoa::web
