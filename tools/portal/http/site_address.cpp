#include "http/site_address.hpp"

#include <arpa/inet.h>

#include "riskbound/formats/text.hpp"

namespace riskbound::portal {
namespace {

/// Of "name:port" or "[address]:port".
std::string name_in(const std::string& authority) {
  if (authority.starts_with('[')) return authority.substr(1, authority.find(']') - 1);
  return authority.substr(0, authority.find(':'));
}

bool is_loopback(const std::string& name) {
  in_addr address{};
  return name == "localhost" || name == "::1" ||
         (name.starts_with("127.") && inet_pton(AF_INET, name.c_str(), &address) == 1);
}

/// One subscriber has a whole /64 of IPv6.
std::string network_of(const std::string& ip) {
  in6_addr address{};
  if (inet_pton(AF_INET6, ip.c_str(), &address) != 1 || IN6_IS_ADDR_V4MAPPED(&address) ||
      IN6_IS_ADDR_LOOPBACK(&address))
    return ip;
  std::fill_n(address.s6_addr + 8, 8, 0);
  std::array<char, INET6_ADDRSTRLEN> text{};
  return inet_ntop(AF_INET6, &address, text.data(), text.size());
}

}  // namespace

SiteAddress::SiteAddress(const Options& options)
    : host_(options.host), port_(options.port), url_(in_lower_case(options.url)) {
  if (host_.empty()) throw InputError({"--host"}, "give an address, such as 127.0.0.1");
  if (url_.empty()) return;
  if (url_.ends_with('/')) url_.pop_back();
  const std::size_t start = url_.find("://") + 3;
  if ((!is_encrypted() && !url_.starts_with("http://")) || start == url_.size() ||
      url_.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_:[]", start) !=
          std::string::npos)
    throw InputError({"--url"}, "write it as https://NAME or https://NAME:PORT, with no path");
  if (url_.ends_with(is_encrypted() ? ":443" : ":80")) url_.erase(url_.rfind(':'));
}

std::string SiteAddress::url_on(int port) const {
  const bool is_ipv6 = host_.find(':') != std::string::npos;
  return "http://" + (is_ipv6 ? "[" + host_ + "]" : host_) + ":" + std::to_string(port);
}

bool SiteAddress::is_local() const { return is_loopback(host_); }

void SiteAddress::check_host(const Request& request) const {
  const std::string name = name_in(in_lower_case(request.header("Host")));
  const bool is_known =
      url_.empty() ? !is_local() : name == name_in(url_.substr(url_.find("://") + 3));
  if (!is_known && !is_loopback(name) && name != host_)
    throw Refusal(Status::wrong_host,
                  "The portal does not go by this name. Its administrator can give it with --url.");
}

void SiteAddress::check_origin(const Request& request) const {
  const std::string origin = in_lower_case(request.header("Origin"));
  const std::string own = url_.empty() ? "http://" + in_lower_case(request.header("Host")) : url_;
  if (!origin.empty() && origin != own)
    throw Refusal(Status::forbidden,
                  url_.empty() ? "This came from another site. Behind a proxy, the portal must be "
                                 "started with --url."
                               : "This came from another site. Use the portal at " + url_ + ".");
}

std::string SiteAddress::client_of(const Request& request) const {
  const std::string chain = request.header("X-Forwarded-For");
  if (url_.empty() || chain.empty() || !is_loopback(request.peer)) return network_of(request.peer);
  return network_of(printable(chain.substr(chain.rfind(',') + 1, INET6_ADDRSTRLEN)));
}

/// A browser shares cookies between ports, and two portals would sign each other's users out.
std::string SiteAddress::cookie_name() const {
  return (is_encrypted() ? "__Host-riskbound-" : "riskbound-") + std::to_string(port_);
}

std::string SiteAddress::cookie_in(const Request& request) const {
  const std::string cookies = "; " + request.header("Cookie");
  const std::string opening = "; " + cookie_name() + "=";
  const std::size_t found = cookies.find(opening);
  if (found == std::string::npos) return "";
  const std::size_t start = found + opening.size();
  return cookies.substr(start, cookies.find(';', start) - start);
}

std::string SiteAddress::cookie_header(const std::string& value) const {
  return cookie_name() + "=" + value + "; Path=/; HttpOnly; SameSite=Lax" +
         (is_encrypted() ? "; Secure" : "") + (value.empty() ? "; Max-Age=0" : "");
}

}  // namespace riskbound::portal
