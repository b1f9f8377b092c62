#include "cli/web/gate.hpp"

namespace stoa::web {

void refuse(httplib::Response& response, int status, const std::string& reason) {
  response.status = status;
  response.set_content(reason + '\n', "text/plain; charset=utf-8");
}

// The Host header is checked too, because another site can make its own name lead to this machine.
bool Gate::comes_from_own_page(const httplib::Request& request) const {
  const std::string host = request.get_header_value("Host");
  const std::string ending = port_ == "80" && host.find(':') == std::string::npos ? "" : ':' + port_;
  const std::string site = request.get_header_value("Sec-Fetch-Site");
  // A link on another site may open the page, as that site cannot read it.
  const bool is_opened = request.path == "/" && request.get_header_value("Sec-Fetch-Dest") == "document";
  return request.get_header_value_count("Host") == 1 &&
         (host == "127.0.0.1" + ending || host == "localhost" + ending) &&
         (!request.has_header("Origin") || request.get_header_value("Origin") == "http://" + host) &&
         (site.empty() || site == "none" || site == "same-origin" || is_opened);
}

bool Gate::admits(const httplib::Request& request, httplib::Response& response) {
  const std::string token = request.get_param_value("token");
  if (!comes_from_own_page(request)) {
    refuse(response, 403, "This request comes from another site.");
  } else if (request.method != "GET" || request.has_header("Range")) {
    refuse(response, 405, "Only plain GET requests are served.");
  } else if (is_secret(token, token_)) {
    return true;
  } else if (request.path == "/" && browser_token_.redeem(token)) {
    response.set_redirect("/?token=" + token_, 303);
  } else {
    refuse(response, 403, "The token is missing or wrong. Use the address that `git stoa web` printed.");
  }
  return false;
}

}  // namespace stoa::web
