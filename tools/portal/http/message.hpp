#pragma once
// A request and its answer, apart from how they travel.

#include <functional>
#include <map>

#include "values.hpp"

namespace riskbound::portal {

struct Request {
  std::string method;
  std::string path;
  std::map<std::string, std::string> query;
  std::string peer;  ///< its IP address
  /// Empty if there is none.
  std::function<std::string(const std::string& name)> header;
  /// Nothing is read until this is called. Throws Refusal if the body is longer, or is cut short.
  std::function<std::string(std::size_t most_bytes)> read_body;

  [[nodiscard]] std::string parameter(const std::string& name) const {
    return query.contains(name) ? query.at(name) : "";
  }
};

struct Reply {
  Reply(const Json& value) : body(as_text(value)), type("application/json") {}
  Reply(std::string content, std::string content_type)
      : body(std::move(content)), type(std::move(content_type)) {}

  std::string body;
  std::string type;
  Status status = Status::ok;
  std::map<std::string, std::string> headers;  ///< these replace the usual ones
};

inline Reply refusal_reply(Status status, const std::string& message) {
  Reply reply = Json{{"error", message}};
  reply.status = status;
  return reply;
}

}  // namespace riskbound::portal
