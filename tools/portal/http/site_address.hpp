#pragma once

#include "http/message.hpp"
#include "options.hpp"

namespace riskbound::portal {

/// Where the portal is, and so which requests are meant for it.
class SiteAddress {
 public:
  /// Throws InputError for a bad --url.
  explicit SiteAddress(const Options& options);

  [[nodiscard]] std::string url_on(int port) const;
  [[nodiscard]] bool is_encrypted() const { return url_.starts_with("https://"); }
  [[nodiscard]] bool is_local() const;

  /// Throws Refusal for another site's name, which that site may have pointed at this address.
  void check_host(const Request& request) const;
  /// Throws Refusal for a change that a page of another site may have asked for.
  void check_origin(const Request& request) const;

  /// By which attempts are counted. Only a proxy on this computer is believed.
  [[nodiscard]] std::string client_of(const Request& request) const;

  [[nodiscard]] std::string cookie_in(const Request& request) const;
  /// For Set-Cookie. An empty value deletes it.
  [[nodiscard]] std::string cookie_header(const std::string& value) const;

 private:
  [[nodiscard]] std::string cookie_name() const;

  std::string host_;
  int port_;
  std::string url_;
};

}  // namespace riskbound::portal
