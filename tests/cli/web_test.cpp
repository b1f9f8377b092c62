// The server of the page, through its socket. tests/outside has the page itself.
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <csignal>
#include <list>
#include <thread>

#include "base/system.hpp"
#include "cli/web/tokens.hpp"
#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

class WebServer {
 public:
  explicit WebServer(const ScratchRepo& repo, const Arguments& options = {"--no-browser"})
      : process(repo.start_stoa(joined({"web"}, options))) {
    constexpr std::string_view start = "http://127.0.0.1:";
    const std::string address = lines_of(process.read_line()).at(0);
    REQUIRE(address.starts_with(start));
    port = std::to_string(std::stoi(address.substr(start.size())));
    token = address.substr(address.find("token="));
  }

  /// An empty descriptor if nothing listens at that address of loopback.
  disk::Descriptor send(std::string_view request, std::uint32_t host = INADDR_LOOPBACK) const {
    disk::Descriptor socket(::socket(AF_INET, SOCK_STREAM, 0));
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_port = htons(static_cast<std::uint16_t>(std::stoi(port)));
    address.sin_addr.s_addr = htonl(host);
    if (::connect(socket.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
      return disk::Descriptor();
    while (!request.empty() && system::send_some(socket.number(), request)) {
    }
    return socket;
  }

  std::string request_for(const std::string& target, const std::string& headers = "") const {
    return "GET " + target + " HTTP/1.1\r\nHost: 127.0.0.1:" + port + "\r\n" + headers + "\r\n";
  }
  std::string answer_to(std::string_view request) const { return rest_of(send(request)); }
  /// `target` has a query, to which the token is added.
  std::string get(const std::string& target, const std::string& headers = "") const {
    return answer_to(request_for(target + '&' + token, headers));
  }

  static std::string rest_of(const disk::Descriptor& socket) {
    std::string response;
    while (system::read_some(socket.number(), response)) {
    }
    return response;
  }

  Process process;
  std::string port;
  std::string token;
};

std::string status_in(const std::string& response) {
  return response.empty() ? "none" : response.substr(9, 3);
}

template <class Test>
bool comes_true(const Test& test) {
  for (int tries = 0; tries < 3000 && !test(); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  return test();
}

TEST_CASE("the page is served only on loopback, with the token, to its own origin") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const WebServer server(repo);
  const std::string page = server.get("/?");
  CHECK(status_in(page) == "200");
  CHECK_HAS(page, "Content-Security-Policy: default-src 'none'");
  CHECK_LACKS(page, "unsafe-");
  CHECK_LACKS(page, "\"NONCE\"");
  CHECK(server.token.size() == std::string("token=").size() + 32);
  CHECK(WebServer(repo).token != server.token);
  CHECK_FALSE(server.send("", INADDR_LOOPBACK + 1));

  for (const std::string path :
       {"/?", "/repositories?", "/index?", "/search?repo=0&form=rows&limit=1&q=needle", "/refs?repo=0"}) {
    CAPTURE(path);
    CHECK(status_in(server.get(path, "Origin: http://127.0.0.1:" + server.port + "\r\n")) == "200");
    for (const std::string& token :
         {std::string(), std::string("token="), server.token.substr(0, 20), server.token + '0'})
      CHECK(status_in(server.answer_to(server.request_for(std::string(path).append("&").append(token)))) ==
            "403");
    for (const char* header : {"Origin: http://example.org\r\n", "Origin: null\r\n",
                               "Sec-Fetch-Site: cross-site\r\n", "Host: example.org\r\n"})
      CHECK(status_in(server.get(path, header)) == "403");
  }
  CHECK(status_in(server.answer_to("GET /?" + server.token + " HTTP/1.1\r\nHost: example.org:" + server.port +
                                   "\r\n\r\n")) == "403");
  CHECK(status_in(server.answer_to("POST" + server.request_for("/?" + server.token).substr(3))) == "405");
  for (const char* path : {"/?", "/repositories?", "/refs?repo=0"})
    CHECK(status_in(server.get(path, "Range: bytes=0-\r\n")) == "405");
  CHECK(status_in(server.get("/../a?")) == "404");
  std::string headers;
  while (headers.size() < 100'000) headers += "A: b\r\n";
  CHECK(status_in(server.get("/?", headers)) == "none");
  CHECK_HAS(complaint_of(repo, {"web", "--no-browser", "--port", server.port}), "cannot listen on port");
  CHECK_HAS(complaint_of(repo, {"web", "--no-browser"}, {.folder = ".."}), "not a git repository");
}

TEST_CASE("a request can name no option, no other repository and no file of the machine") {
  ScratchRepo repo;
  const std::string head = repo.commit({{"a", "--help needle\n"}, {"--output=spoiled", "odd\n"}});
  repo.write({{"untracked", "secret\n"}});
  const WebServer server(repo);
  const std::string search = "/search?repo=0&form=rows&limit=5&q=";
  const std::string file = "/file?repo=0&commit=" + head + "&path=";
  CHECK_HAS(server.get(search + "--help"), R"("text":"--help needle")");
  CHECK_HAS(server.get(search + "odd&path=--output%3Dspoiled"), R"("text":"odd")");
  CHECK(server.get(file + "a").ends_with("\r\n\r\n--help needle\n"));
  CHECK(server.get(file + "untracked").ends_with("\r\n\r\n"));
  CHECK_HAS(server.get("/diff?repo=0&commit=" + head + "&path=--output%3Dspoiled"), "\n+odd\n");
  CHECK_LACKS(read_file(repo.path() / "--output=spoiled"), "commit");
  CHECK_FALSE(std::filesystem::exists(repo.path() / "spoiled"));
  for (const std::string& target :
       {search + "a&rev=--repo%3D..", search + "a&rev=", search + "a&mode=--lost", search + "a%00",
        search + "a&q=b", search + "a&path=/etc", search + "a&path=:(glob)/etc", file + "../a",
        file + "a&path=b", std::string("/search?repo=1&form=rows&limit=5&q=a"),
        std::string("/search?repo=..&form=rows&limit=5&q=a"),
        std::string("/search?repo=0&form=rows&limit=999999&q=a"),
        std::string("/diff?repo=0&commit=--output%3Dspoiled"),
        std::string("/file?repo=0&commit=HEAD&path=a")})
    CHECK_MESSAGE(status_in(server.get(target)) == "400", target);
}

TEST_CASE("searches are bounded in number, and killed when they are replaced, dropped or the server ends") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const std::filesystem::path waiting = repo.home() / "waiting";
  // git hangs on this revision, and holds a lock for as long as it lives.
  wrap_git(repo, "case \"$*\" in *slow*) exec flock -s '" + waiting.string() +
                     "' sh -c 'echo >>\"$HOME/started\"; sleep 100' ;; esac; git \"$@\"");
  write_file(repo.home() / "started", "");
  const auto have_started = [&](std::size_t count) {
    return comes_true([&] { return read_file(repo.home() / "started").size() == count; });
  };
  const auto all_end = [&] {
    return comes_true([&] { return repo.run({"flock", "-n", waiting, "true"}).status == 0; });
  };
  WebServer server(repo);
  const std::string slow = "/search?repo=0&form=rows&limit=5&q=needle&rev=slow&" + server.token;
  std::list<disk::Descriptor> sockets;
  while (sockets.size() < 8) sockets.push_back(server.send(server.request_for(slow)));
  REQUIRE(have_started(8));
  CHECK(status_in(server.get("/refs?repo=0")) == "503");
  sockets.clear();
  CHECK(all_end());

  CHECK(comes_true([&] { return status_in(server.get("/refs?repo=0")) == "200"; }));
  const disk::Descriptor replaced = server.send(server.request_for(slow + "&place=one"));
  REQUIRE(have_started(9));
  CHECK_HAS(server.get("/search?repo=0&form=rows&limit=5&q=needle&place=one"), R"("type":"summary")");
  CHECK_LACKS(WebServer::rest_of(replaced), "summary");
  CHECK(all_end());

  const disk::Descriptor last = server.send(server.request_for(slow));
  REQUIRE(have_started(10));
  server.process.send_signal(SIGINT);
  CHECK(server.process.wait().status == 0);
  CHECK(all_end());
}

TEST_CASE("the page serves a bare repository that was named, under safe.bareRepository=explicit") {
  ScratchRepo repo;
  const std::string head = repo.commit({{"a", "needle\n"}});
  repo.git({"clone", "-q", "--bare", ".", "../bare.git"});
  repo.git({"config", "--global", "safe.bareRepository", "explicit"});
  const WebServer server(repo, {"--no-browser", "--repo", "../bare.git"});
  CHECK_HAS(server.get("/search?repo=0&form=rows&limit=5&q=needle"), R"("text":"needle")");
  CHECK(server.get("/file?repo=0&path=a&commit=" + head).ends_with("\r\n\r\nneedle\n"));
}

TEST_CASE("the browser gets an address that works only once") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const std::filesystem::path opener = repo.home() / "opener";
  write_file(opener, "#!/bin/sh\nprintf %s \"$1\" >\"$HOME/next\" && mv \"$HOME/next\" \"$HOME/opened\"\n");
  std::filesystem::permissions(opener, std::filesystem::perms::owner_all);
  repo.environment()["BROWSER"] = opener;
  const WebServer server(repo, {});
  REQUIRE(comes_true([&] { return std::filesystem::exists(repo.home() / "opened"); }));
  const std::string address = read_file(repo.home() / "opened");
  CHECK_LACKS(address, server.token);
  const std::string request = server.request_for(address.substr(address.find("/?")));
  CHECK_HAS(server.answer_to(request), "Location: /?" + server.token);
  CHECK(status_in(server.answer_to(request)) == "403");
}

TEST_CASE("the browser's token expires after two minutes") {
  using std::chrono::seconds;
  const auto before = web::OneTimeToken::Clock::now();
  web::OneTimeToken token;
  const auto after = web::OneTimeToken::Clock::now();
  CHECK_FALSE(token.redeem(token.text(), after + seconds(120)));
  CHECK_FALSE(token.redeem("a guess", after));
  CHECK(token.redeem(token.text(), before + seconds(119)));
  CHECK_FALSE(token.redeem(token.text(), after));
}

}  // namespace
}  // namespace stoa::test
