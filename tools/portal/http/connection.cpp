#include "http/connection.hpp"

#include <poll.h>

#include "riskbound/expression/effort.hpp"

namespace riskbound::portal {

/// To close a socket with unread bytes would reset it, and the client would lose the refusal.
Connection::~Connection() {
  shutdown(socket_, SHUT_WR);
  patience_ = 1;
  const Deadline deadline(5);
  while (!deadline.passed() && wait_for(POLLIN) &&
         recv(socket_, block_.data(), block_.size(), MSG_DONTWAIT) > 0) {
  }
  close(socket_);
}

bool Connection::wait_for(short event) const {
  const Stopwatch clock;
  pollfd waiting{socket_, event, 0};
  const bool is_ready = patience_ > 0 && poll(&waiting, 1, static_cast<int>(1000 * patience_)) > 0;
  patience_ -= clock.seconds();
  return is_ready;
}

ssize_t Connection::credited(ssize_t bytes) {
  constexpr double slowest_bytes_a_second = 5000;
  constexpr double longest_pause = 30;
  if (bytes > 0)
    patience_ =
        std::min(patience_ + static_cast<double>(bytes) / slowest_bytes_a_second, longest_pause);
  return bytes;
}

bool Connection::is_readable() const { return !unread_.empty() || wait_for(POLLIN); }
bool Connection::is_writable() const { return wait_for(POLLOUT); }

ssize_t Connection::read(char* buffer, std::size_t size) {
  if (allowed_bytes_ == 0 || !is_readable()) return -1;
  if (unread_.empty()) {
    const ssize_t count = credited(recv(socket_, block_.data(), block_.size(), MSG_DONTWAIT));
    if (count <= 0) return count;
    unread_ = {block_.data(), static_cast<std::size_t>(count)};
  }
  const std::size_t count = unread_.copy(buffer, std::min(size, allowed_bytes_));
  unread_.remove_prefix(count);
  allowed_bytes_ -= count;
  return static_cast<ssize_t>(count);
}

ssize_t Connection::write(const char* bytes, std::size_t size) {
  // cpp-httplib does not always look at the count.
  for (std::size_t sent = 0; sent < size;) {
    if (!is_writable()) return -1;
    const ssize_t count =
        credited(send(socket_, bytes + sent, size - sent, MSG_DONTWAIT | MSG_NOSIGNAL));
    if (count < 0 && errno != EAGAIN) return -1;
    sent += std::max<ssize_t>(count, 0);
  }
  return static_cast<ssize_t>(size);
}

void Connection::get_remote_ip_and_port(std::string& ip, int& port) const {
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t length = sizeof storage;
  std::array<char, NI_MAXHOST> text{};
  if (getpeername(socket_, address, &length) == 0)
    getnameinfo(address, length, text.data(), text.size(), nullptr, 0, NI_NUMERICHOST);
  ip = text.data();
  port = 0;
}

}  // namespace riskbound::portal
