#pragma once

#include <httplib.h>

namespace riskbound::portal {

/// A client's socket, which it owns. cpp-httplib's own sets no limit on the size of the headers,
/// nor on the time of a client that sends a byte now and then.
class Connection final : public httplib::Stream {
 public:
  explicit Connection(socket_t accepted) : socket_(accepted) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() override;

  /// The headers have been read, and whoever reads the body limits its size.
  void start_body() { allowed_bytes_ = std::numeric_limits<std::size_t>::max(); }

  [[nodiscard]] bool is_readable() const override;
  [[nodiscard]] bool is_writable() const override;
  ssize_t read(char* buffer, std::size_t size) override;
  ssize_t write(const char* bytes, std::size_t size) override;
  void get_remote_ip_and_port(std::string& ip, int& port) const override;
  void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const override {}
  [[nodiscard]] socket_t socket() const override { return socket_; }

 private:
  [[nodiscard]] bool wait_for(short event) const;
  ssize_t credited(ssize_t bytes);

  socket_t socket_;
  std::size_t allowed_bytes_ = 32 << 10;
  mutable double patience_ = 10;  ///< s of waiting that are left; moving bytes earns more
  std::array<char, 1 << 14> block_{};
  std::string_view unread_;
};

}  // namespace riskbound::portal
