#include "http/web_server.hpp"

#include <charconv>

#include "http/connection.hpp"
#include "riskbound/interval/error.hpp"

namespace riskbound::portal {
namespace {

constexpr std::size_t server_threads = 128;
constexpr std::size_t longest_target = 2000;  // cpp-httplib's regular expressions recurse on it

sigset_t stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

/// One request on each connection. So an idle client holds no thread for long, and a body that was
/// refused unread is never taken for a request.
class GuardedServer final : public httplib::Server {
 public:
  /// cpp-httplib's backlog of 5 would make a sixth client wait a whole second.
  void lengthen_backlog() { ::listen(svr_sock_, SOMAXCONN); }

  /// Clients that have sent nothing yet, as browsers do in advance, would delay the end.
  void stop_at_once() {
    stop();
    const std::lock_guard lock(mutex_);
    for (const socket_t socket : open_) shutdown(socket, SHUT_RD);
  }

 private:
  bool process_and_close_socket(socket_t socket) override {
    Connection connection(socket);
    if (const std::lock_guard lock(mutex_);
        svr_sock_ == INVALID_SOCKET || !open_.insert(socket).second)
      return false;
    bool is_closed = false;
    const bool is_done =
        process_request(connection, true, is_closed, [&](httplib::Request& request) {
          connection.start_body();
          // With these, cpp-httplib would parse, inflate, repeat or slowly compress what it
          // carries.
          request.ranges.clear();
          for (const char* name : {"Content-Type", "Content-Encoding", "Accept-Encoding"})
            request.headers.erase(name);
          if (!request.has_header("Content-Length")) request.set_header("Content-Length", "0");
        });
    const std::lock_guard lock(mutex_);
    open_.erase(socket);
    return is_done;
  }

  std::mutex mutex_;
  std::set<socket_t> open_;
};

std::string body_of(const httplib::Request& request, const httplib::ContentReader* reader,
                    std::size_t most_bytes) {
  const std::string declared = request.get_header_value("Content-Length");
  std::size_t length = 0;
  const auto [end, error] =
      std::from_chars(declared.data(), declared.data() + declared.size(), length);
  if (request.has_header("Transfer-Encoding") || error != std::errc() || *end != 0)
    throw Refusal(Status::length_required, "Send the body with a Content-Length.");
  if (length > most_bytes)
    throw Refusal(Status::too_large,
                  "This is larger than the limit of " +
                      (most_bytes < 1 << 20 ? std::to_string(most_bytes >> 10) + " kB."
                                            : std::to_string(most_bytes >> 20) + " MB."));
  std::string body;
  if (reader != nullptr && length > 0)
    (*reader)(
        [&](const char* bytes, std::size_t size) { return !body.append(bytes, size).empty(); });
  if (body.size() != length) throw Refusal(Status::bad_request, "The upload was cut short.");
  return body;
}

Request request_from(const httplib::Request& given, const httplib::ContentReader* reader) {
  return {given.method == "HEAD" ? "GET" : given.method,
          given.path,
          {given.params.begin(), given.params.end()},
          given.remote_addr,
          [&given](const std::string& name) {  // the last is that of the nearest proxy
            const std::size_t count = given.get_header_value_count(name);
            return count == 0 ? "" : given.get_header_value(name, count - 1);
          },
          [&given, reader](std::size_t most_bytes) { return body_of(given, reader, most_bytes); }};
}

void send_reply(Reply reply, httplib::Response& response) {
  reply.headers.insert(
      {{"Content-Type", reply.type},
       {"Cache-Control", "no-store"},
       {"Content-Security-Policy",
        "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"},
       {"Cross-Origin-Resource-Policy", "same-origin"},
       {"Referrer-Policy", "same-origin"},
       {"X-Content-Type-Options", "nosniff"}});
  response.status = static_cast<int>(reply.status);
  response.body = std::move(reply.body);
  for (const auto& [name, value] : reply.headers) response.set_header(name, value);
}

void hand_all_to(const std::function<Reply(const Request&)>& answer, httplib::Server& server) {
  using Handled = httplib::Server::HandlerResponse;
  server.set_pre_routing_handler([&](const httplib::Request& request, httplib::Response& response) {
    const std::set<std::string> with_body = {"POST", "PUT", "PATCH", "DELETE"};
    if (request.target.size() > longest_target)
      send_reply(refusal_reply(Status::bad_request, "The address is too long."), response);
    else if (with_body.contains(request.method))
      return Handled::Unhandled;
    else
      send_reply(answer(request_from(request, nullptr)), response);
    return Handled::Handled;
  });
  const auto with_reader = [&](const httplib::Request& request, httplib::Response& response,
                               const httplib::ContentReader& reader) {
    send_reply(answer(request_from(request, &reader)), response);
  };
  const std::string any = R"([\s\S]*)";
  server.Post(any, with_reader)
      .Put(any, with_reader)
      .Patch(any, with_reader)
      .Delete(any, with_reader);
}

}  // namespace

void block_stop_signals() {
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

void serve_http(const std::string& host, int port, const std::function<void(int)>& on_listening,
                const std::function<Reply(const Request&)>& answer) {
  GuardedServer server;
  server.new_task_queue = [] { return new httplib::ThreadPool(server_threads); };
  server.set_tcp_nodelay(true);
  // The default, SO_REUSEPORT, would let a second portal take half of this one's requests.
  server.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  hand_all_to(answer, server);
  const int bound =
      port == 0 ? server.bind_to_any_port(host) : (server.bind_to_port(host, port) ? port : -1);
  if (bound < 0)
    throw InputError("cannot listen on " + host + ", port " + std::to_string(port) +
                     ". If another program has that port, choose one with --port");
  server.lengthen_backlog();
  on_listening(bound);
  std::atomic<bool> has_ended = false;
  const std::jthread listener([&] {
    server.listen_after_bind();
    has_ended = true;
    kill(getpid(), SIGTERM);
  });
  const sigset_t signals = stop_signals();
  int received = 0;
  sigwait(&signals, &received);
  if (has_ended) throw std::runtime_error("the portal can accept no more connections");
  while (!server.is_running() && !has_ended) std::this_thread::yield();
  server.stop_at_once();
}

}  // namespace riskbound::portal
