#pragma once

#include <stdexcept>
#include <string>

namespace riskbound::portal {

enum class Status {
  ok = 200,
  see_other = 303,
  bad_request = 400,
  not_signed_in = 401,
  forbidden = 403,
  not_found = 404,
  conflict = 409,
  length_required = 411,
  too_large = 413,
  wrong_host = 421,
  too_many = 429,
  failed = 500,
  busy = 503,
};

/// A request that is not carried out, and changes nothing. The message is for the user.
struct Refusal : std::runtime_error {
  Refusal(Status code, const std::string& message) : std::runtime_error(message), status(code) {}

  Status status;
};

}  // namespace riskbound::portal
