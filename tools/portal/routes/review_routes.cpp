// What a reviewer sees of all submitted cases, and their decisions.

#include <sstream>

#include "routes/route.hpp"

namespace riskbound::portal {
namespace {

RegisterFilter filter_of(const Request& request) {
  RegisterFilter filter{request.parameter("words"), request.parameter("type"),
                        request.parameter("verdict"), request.parameter("decision")};
  if (request.query.contains("district")) filter.district = request.parameter("district");
  if (request.query.contains("within")) {
    std::string numbers = request.parameter("within");
    std::ranges::replace(numbers, ',', ' ');
    std::istringstream stream(numbers);
    for (double& edge : filter.within.emplace()) stream >> edge;
    if (!stream) throw Refusal(Status::bad_request, "Write within=SOUTH,WEST,NORTH,EAST.");
  }
  return filter;
}

Reply get_ranking(Call& call) {
  return call.portal.submitted.ranked(call.database, filter_of(call.request),
                                      call.number_in_query("offset"));
}

Reply get_districts(Call& call) {
  return call.portal.submitted.districts(call.database, call.request.parameter("type"));
}

Reply get_points(Call& call) {
  return {call.portal.submitted.points(call.database, filter_of(call.request)), "application/json"};
}

Reply decide(Call& call) {
  constexpr std::size_t longest_comment = 4000;
  if (call.stored["account"] == call.user.id)
    throw Refusal(Status::forbidden, "Another reviewer must decide on a case of your own.");
  const Json& decision = call.body.at("decision");
  if (decision != "accepted" && decision != "rejected" && decision != "returned")
    throw Refusal(Status::bad_request, "The decision is accepted, rejected or returned.");
  const std::string comment(trimmed(text_in(call.body, "comment", longest_comment)));
  if (comment.empty()) throw Refusal(Status::bad_request, "Write a comment, to give your reason.");
  call.database.run(
      "INSERT INTO decisions (case_id, reviewer, decision, comment, time) VALUES (?, ?, ?, ?, ?)",
      {call.id, call.user.id, decision, comment, now()});
  return case_reply(call);
}

}  // namespace

void add_review_routes(Routes& routes) {
  routes.insert(routes.end(), {{"GET", "/api/review/cases", Access::reviewer, get_ranking},
                               {"GET", "/api/review/districts", Access::reviewer, get_districts},
                               {"GET", "/api/review/points", Access::reviewer, get_points},
                               {"POST", "/api/cases/{id}/decisions", Access::case_reviewer, decide,
                                Work::writes, Body::small_json}});
}

}  // namespace riskbound::portal
