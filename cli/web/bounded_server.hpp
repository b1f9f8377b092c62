#pragma once

#include <httplib.h>

namespace stoa::web {

/// A server that takes one request from each connection, of bounded size and within a bounded time. The
/// library alone would keep any number of headers, from someone who has not yet shown a token.
class BoundedServer final : public httplib::Server {
 private:
  bool process_and_close_socket(socket_t socket) override;
};

}  // namespace stoa::web
