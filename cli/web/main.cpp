// git-stoa-web GIT-STOA PORT browser|no-browser [OPTION...]
//
// The server of `git stoa web`, which starts it. The options say which repositories it serves.
#include <fcntl.h>
#include <pthread.h>
#include <sys/socket.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "base/system.hpp"
#include "cli/web/answers.hpp"
#include "cli/web/bounded_server.hpp"
#include "cli/web/gate.hpp"

namespace stoa::web {
namespace {

constexpr const char* loopback = "127.0.0.1";
/// There are more threads than programs, as some wait on connections that a browser opens ahead of need.
constexpr std::size_t serving_threads = 3 * Children::most;

/// Binds the server to the port, or to any free one for 0, and returns which. Throws std::runtime_error.
int bind_to_loopback(httplib::Server& server, int port) {
  // The library's own options would let another program share the port.
  server.set_socket_options([](socket_t socket) {
    const int on = 1;
    ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  });
  server.set_tcp_nodelay(true);
  int bound = -1;
  if (port == 0) {
    bound = server.bind_to_any_port(loopback);
  } else if (server.bind_to_port(loopback, port)) {
    bound = port;
  }
  if (bound < 0)
    throw std::runtime_error("cannot listen on port " + std::to_string(port) +
                             " of 127.0.0.1; try another --port");
  return bound;
}

void open_in_browser(const std::string& address) {
  const char* chosen = std::getenv("BROWSER");
  const disk::Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
  try {
    const pid_t opener =
        system::spawn({chosen != nullptr && *chosen != '\0' ? chosen : system::browser_opener(), address},
                      {.streams = {nothing.number(), nothing.number(), nothing.number()}, .own_group = true});
    std::thread(system::wait_for, opener).detach();
  } catch (const std::system_error& fault) {
    std::fprintf(stderr, "git-stoa: %s; open the address yourself\n", fault.what());
  }
}

/// Starts a thread that waits for a signal, and then kills the children and ends the process. They run in
/// groups of their own, which the signal does not reach. Call it before any other thread starts, so that all
/// leave the signals to this one.
void end_on_signals(Children& children) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread([signals, &children] {
    int signal = 0;
    ::sigwait(&signals, &signal);
    children.stop();
    std::_Exit(0);
  }).detach();
}

int serve(const Words& words) {
  if (words.size() < 3) throw std::runtime_error("git-stoa-web is started by `git stoa web`");
  const Served served = find_repositories(words[0], {words.begin() + 3, words.end()});
  if (served.repositories.empty()) return 2;
  static Children children;
  end_on_signals(children);
  BoundedServer server;
  Gate gate(bind_to_loopback(server, std::stoi(words[1])));
  server.new_task_queue = [] { return new httplib::ThreadPool(serving_threads); };
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    add_strict_headers(response);
    if (gate.admits(request, response)) answer(request, response, served, children);
    return httplib::Server::HandlerResponse::Handled;
  });
  std::printf("%s\n", gate.address().c_str());
  std::fflush(stdout);
  if (words[2] == "browser") open_in_browser(gate.address_for_browser());
  server.listen_after_bind();
  throw std::runtime_error("the server can no longer take connections");
}

}  // namespace
}  // namespace stoa::web

int main(int argc, char** argv) {
  try {
    return stoa::web::serve({argv + 1, argv + argc});
  } catch (const std::exception& fault) {
    std::fprintf(stderr, "git-stoa: %s\n", fault.what());
    return 2;
  }
}
