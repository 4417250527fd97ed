// Checking, running and submitting a case.

#include "cases/vocabulary.hpp"
#include "routes/route.hpp"

namespace riskbound::portal {
namespace {

Reply check_case(Call& call) {
  return call.portal.checker.check(call.database, call.id, call.stored["revision"]);
}

/// It is in no transaction, which could be older than the result of a run that has just ended.
Reply get_run(Call& call) {
  if (const Json state = call.portal.runs.state_of(call.id); !state.is_null()) return state;
  const Json row = call.database.row(
      "SELECT revision, summary FROM cases LEFT JOIN results ON case_id = id WHERE id = ?",
      {call.id});
  if (row.is_null()) throw Refusal(Status::not_found, "The case has been deleted.");
  if (row["summary"].is_null()) return Json{{"state", "none"}, {"revision", row["revision"]}};
  return Json{{"state", "done"},
              {"revision", row["revision"]},
              {"result", Json::parse(row["summary"].get<std::string>())}};
}

/// It holds the turn to write, so that no change can come between its check and the queue.
Reply start_run(Call& call) {
  call.check_revision();
  check_storage(call.database, call.user.id, call.portal.options.storage_megabytes);
  call.portal.runs.add(call.id, call.stored["revision"], call.user.id);
  return get_run(call);
}

Reply stop_run(Call& call) {
  call.portal.runs.end(call.id, JobWish::stop);
  return get_run(call);
}

void check_details(const Json& row) {
  if (row["title"].get<std::string>().empty())
    throw Refusal(Status::bad_request, "Give the case a name before you submit it.");
  if (type_of(row).empty()) throw Refusal(Status::bad_request, "Choose the type of building.");
  if (row["model"] == "formulas") return;
  if (row["district"].get<std::string>().empty())
    throw Refusal(Status::bad_request, "Give the district, by which reviewers list the cases.");
  if (row["latitude"].is_null())
    throw Refusal(Status::bad_request, "Give the position, so that reviewers find it on the map.");
}

Reply submit_case(Call& call) {
  if (call.stored["state"] == "submitted")
    throw Refusal(Status::conflict, "This case has been submitted already.");
  call.check_revision();
  if (!call.portal.runs.state_of(call.id).is_null())
    throw Refusal(Status::conflict, "Wait for the run to end, or stop it.");
  if (call.database.value("SELECT standing FROM results WHERE case_id = ?", {call.id}).is_null())
    throw Refusal(Status::conflict, "A case is submitted with its verdict, and this one has none.");
  check_details(call.stored);
  if (!examples_of(call.stored).empty() && !call.body.value("examples_are_true", false))
    throw Refusal(Status::bad_request,
                  "Some inputs are still the template's invented ones. Change them, or confirm "
                  "that they are true of your case.");
  call.database.run("INSERT INTO submissions (case_id, time) VALUES (?, ?)", {call.id, now()});
  call.database.run("UPDATE cases SET state = 'submitted', changed = ? WHERE id = ?",
                    {now(), call.id});
  return case_reply(call);
}

}  // namespace

void add_run_routes(Routes& routes) {
  const std::string run = "/api/cases/{id}/run";
  routes.insert(routes.end(),
                {{"POST", "/api/cases/{id}/check", Access::case_editor, check_case, Work::slow},
                 {"GET", run, Access::case_reader, get_run, Work::slow},
                 {"POST", run, Access::case_editor, start_run, Work::writes, Body::small_json},
                 {"DELETE", run, Access::case_editor, stop_run, Work::slow},
                 {"POST", "/api/cases/{id}/submit", Access::case_owner, submit_case, Work::writes,
                  Body::small_json}});
}

}  // namespace riskbound::portal
