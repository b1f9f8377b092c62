#include "cli/web/answers.hpp"

#include "cli/web/gate.hpp"
#include "cli/web/page.hpp"

namespace stoa::web {
namespace {

constexpr std::size_t largest_answer = std::size_t{4} << 20;
constexpr std::chrono::seconds longest_wait{30};
/// A search that is silent for this long sends an empty line, which shows whether anyone still listens.
constexpr std::chrono::milliseconds heartbeat{200};

constexpr std::string_view allows_nothing =
    "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

void send_page(httplib::Response& response) {
  constexpr std::string_view placeholder = "\"NONCE\"";
  const std::string nonce = random_word();
  std::string text(page());
  for (std::size_t at = text.find(placeholder); at != std::string::npos; at = text.find(placeholder, at))
    text.replace(at, placeholder.size(), '"' + nonce + '"');
  response.headers.erase("Content-Security-Policy");
  response.set_header("Content-Security-Policy",
                      std::string(allows_nothing) +
                          "; connect-src 'self'; img-src data:; script-src 'nonce-" + nonce +
                          "'; style-src 'nonce-" + nonce + '\'');
  response.set_content(text, "text/html; charset=utf-8");
}

void stream_records(const std::shared_ptr<Child>& child, httplib::Response& response) {
  const auto unsent = std::make_shared<std::string>();
  response.set_chunked_content_provider(
      "application/x-ndjson", [child, unsent](std::size_t, httplib::DataSink& sink) {
        if (!child->read(*unsent, heartbeat)) {
          sink.done();
          return true;
        }
        const std::size_t whole = unsent->rfind('\n') + 1;
        const bool is_connected = whole > 0 ? sink.write(unsent->data(), whole) : sink.write("\n", 1);
        unsent->erase(0, whole);
        return is_connected;
      });
}

void send_bytes(const Child& child, httplib::Response& response) {
  std::string bytes;
  const auto deadline = std::chrono::steady_clock::now() + longest_wait;
  while (child.read(bytes, heartbeat)) {
    if (bytes.size() <= largest_answer && std::chrono::steady_clock::now() < deadline) continue;
    response.set_header("X-Cut-Short", "1");
    break;
  }
  response.set_content(bytes, "application/octet-stream");
}

}  // namespace

void add_strict_headers(httplib::Response& response) {
  response.set_header("Content-Security-Policy", std::string(allows_nothing));
  response.set_header("Cache-Control", "no-store");
  response.set_header("Referrer-Policy", "no-referrer");
  response.set_header("X-Content-Type-Options", "nosniff");
  response.set_header("Cross-Origin-Resource-Policy", "same-origin");
  response.set_header("Cross-Origin-Opener-Policy", "same-origin");
}

void answer(const httplib::Request& request, httplib::Response& response, const Served& served,
            Children& children) {
  if (request.path == "/") return send_page(response);
  if (request.path == "/repositories") return response.set_content(describe(served), "application/json");
  try {
    const std::optional<Job> job =
        job_for(request.path, {request.params.begin(), request.params.end()}, served);
    if (!job) return refuse(response, 404, "There is nothing here.");
    const std::shared_ptr<Child> child =
        children.start(job->words, job->variables, request.get_param_value("place"));
    if (!child) return refuse(response, 503, "Too many searches are running.");
    if (job->streams) {
      stream_records(child, response);
    } else {
      send_bytes(*child, response);
    }
  } catch (const BadRequest& mistake) {
    refuse(response, 400, mistake.what());
  } catch (const std::exception& fault) {
    refuse(response, 500, fault.what());
  }
}

}  // namespace stoa::web
