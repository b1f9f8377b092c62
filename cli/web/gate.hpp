// Who may ask. History holds secrets, and any program on the machine, or any page in its browser, can send a
// request to this port.
#pragma once

#include <httplib.h>

#include <string>

#include "cli/web/tokens.hpp"

namespace stoa::web {

class Gate {
 public:
  explicit Gate(int port) : port_(std::to_string(port)) {}

  std::string address() const { return address_with(token_); }
  /// Returns an address that works only once, and only soon, and that leads to the real one. Other users can
  /// see the arguments of a browser, so it must not get the real one.
  std::string address_for_browser() const { return address_with(browser_token_.text()); }

  /// Returns whether the request may be answered. If not, it has made the response.
  bool admits(const httplib::Request& request, httplib::Response& response);

 private:
  std::string address_with(const std::string& token) const {
    return "http://127.0.0.1:" + port_ + "/?token=" + token;
  }
  bool comes_from_own_page(const httplib::Request& request) const;

  std::string port_;
  std::string token_ = random_word();
  OneTimeToken browser_token_;
};

/// Makes a response with that status and a line of plain text.
void refuse(httplib::Response& response, int status, const std::string& reason);

}  // namespace stoa::web
