#include "routes/route.hpp"

namespace riskbound::portal {

bool Call::is_own_case() const {
  return stored["account"] == user.id &&
         user.has(stored["state"] == "trial" ? reviewer_role : owner_role);
}

void Call::check_revision() const {
  if (stored["revision"] !=
      (body.is_null() ? Json(number_in_query("revision")) : body.at("revision")))
    throw Refusal(Status::conflict,
                  "The case has been changed in another window since this page read it. Nothing "
                  "was changed now. Reload the page to see it.");
}

Id Call::number_in_query(const std::string& key) const {
  const auto number = request.query.contains(key) ? whole_number_in(request.parameter(key)) : 0;
  if (!number) throw Refusal(Status::bad_request, "The " + key + " must be a whole number.");
  return *number;
}

void Call::log(const std::string& event) const {
  std::fprintf(stderr, "%s from %s: %s\n",
               user.name.empty() ? "someone" : in_quotes(user.name).c_str(),
               portal.address.client_of(request).c_str(), event.c_str());
}

}  // namespace riskbound::portal
