// Making, reading, changing and deleting a case.

#include "cases/case_editor.hpp"
#include "cases/vocabulary.hpp"
#include "job/job.hpp"
#include "routes/route.hpp"

namespace riskbound::portal {
namespace {

constexpr std::size_t longest_title = 200;

std::string stored_text(Call& call) {
  return decoded_case(file_content(call.database, call.id, case_file));
}

Reply list_cases(Call& call) {
  const std::string own = "FROM cases WHERE account = ?1 AND iif(state = 'trial', ?2, ?3)";
  const Parameters user = {call.user.id, call.user.has(reviewer_role), call.user.has(owner_role)};
  const Json total = call.database.value("SELECT count(*) " + own, user);
  Json cases = call.database.rows(
      "SELECT id, title, model, type, state, changed, district, "
      "json_array_length(examples) AS examples, "
      "(SELECT standing FROM results WHERE case_id = cases.id) AS standing, "
      "coalesce((SELECT decision FROM decisions WHERE case_id = cases.id ORDER BY id DESC), "
      "'none') AS decision FROM cases WHERE id IN (SELECT id " +
          own + " ORDER BY changed DESC, id DESC LIMIT " + std::to_string(rows_on_a_page) +
          " OFFSET " + std::to_string(call.number_in_query("offset")) +
          ") ORDER BY changed DESC, id DESC",
      user);
  for (Json& row : cases) {
    row["type"] = type_of(row);
    if (row["standing"].is_string())
      row["standing"] = Json::parse(row["standing"].get<std::string>());
  }
  return Json{{"total", total}, {"cases", std::move(cases)}};
}

void prepare_template(Call& call) {
  const std::string model = line_in(call.body, "template", longest_title);
  const CaseText text(case_template(model));
  const std::string title = line_in(call.body, "title", longest_title);
  if (title.empty()) throw Refusal(Status::bad_request, "Give the case a name.");
  Json changes = call.body.value("changes", Json::array());
  changes.push_back(Json{{"path", {"title"}}, {"toml", as_text(title)}});
  call.case_file.emplace(with_changes(text, changes), model);
}

void prepare_upload(Call& call) { call.case_file.emplace(std::move(call.bytes), ""); }

Reply add_case(Call& call) {
  call.id = call.database.value(
      "INSERT INTO cases (account, state, template, changed) VALUES (?, 'draft', ?, 0) "
      "RETURNING id",
      {call.user.id, call.body.is_null() ? "" : line_in(call.body, "template", longest_title)});
  put_case_file(call);
  return changed_case_reply(call);
}

void prepare_changes(Call& call) {
  call.check_revision();
  call.case_file.emplace(with_changes(CaseText(stored_text(call)), call.body.at("changes")),
                         call.stored["template"]);
}

Reply change_case(Call& call) {
  call.check_revision();  // again, so the text that was changed is still the case's
  put_case_file(call);
  return changed_case_reply(call);
}

Json coordinate(const Json& body, const std::string& key, int most) {
  const Json& value = body.at(key);
  if (!value.is_null() && (!value.is_number() || std::abs(value.get<double>()) > most))
    throw Refusal(Status::bad_request, "The " + key + " must be a number of degrees from -" +
                                           std::to_string(most) + " to " + std::to_string(most) +
                                           ".");
  return value;
}

/// No result depends on these, so the revision stays.
Reply put_details(Call& call) {
  const std::string type = line_in(call.body, "type", longest_title);
  const bool is_building = call.stored["model"] == "building-fire";
  if (is_building && !type.empty() && std::ranges::count(building_types, type) == 0)
    throw Refusal(Status::bad_request, "Choose the type of building from the list.");
  const Json latitude = coordinate(call.body, "latitude", 90);
  const Json longitude = coordinate(call.body, "longitude", 180);
  if (latitude.is_null() != longitude.is_null())
    throw Refusal(Status::bad_request, "Give both the latitude and the longitude.");
  call.database.run(
      "UPDATE cases SET type = ?, district = ?, address = ?, latitude = ?, longitude = ?, "
      "changed = ? WHERE id = ?",
      {is_building ? type : "", line_in(call.body, "district", 100),
       line_in(call.body, "address", longest_title), latitude, longitude, now(), call.id});
  return case_reply(call);
}

Reply delete_case(Call& call) {
  call.database.run("DELETE FROM cases WHERE id = ?", {call.id});
  call.portal.runs.end(call.id, JobWish::abandon);
  return done_reply();
}

Reply copy_as(Call& call, const std::string& state) {
  call.id = copy_case(call.database, call.stored, call.user.id, state);
  return changed_case_reply(call);
}
Reply copy_as_draft(Call& call) { return copy_as(call, "draft"); }
Reply copy_as_trial(Call& call) { return copy_as(call, "trial"); }

/// Text that is not TOML is kept all the same, and the page says what is wrong with it.
void add_text_and_tree(Call& call, Json& fields) {
  fields.update({{"text", stored_text(call)}, {"tree", nullptr}, {"problem", nullptr}});
  try {
    fields["tree"] = CaseText(fields["text"]).tree();
  } catch (const InputError& error) {
    fields.update(problem_summary<Json>(error.cause(), error.source()));
  }
}

}  // namespace

void put_case_file(Call& call) {
  const auto& [bytes, title, model, examples] = call.case_file.value();
  put_file(call.database, call.id, case_file, bytes);
  if (title)
    call.database.run("UPDATE cases SET title = substr(?, 1, ?) WHERE id = ?",
                      {*title, longest_title, call.id});
  if (examples)
    call.database.run("UPDATE cases SET examples = ? WHERE id = ?", {as_text(*examples), call.id});
  if (model) call.database.run("UPDATE cases SET model = ? WHERE id = ?", {*model, call.id});
}

Reply changed_case_reply(Call& call) {
  check_storage(call.database, call.user.id, call.portal.options.storage_megabytes);
  call.portal.runs.end(call.id, JobWish::abandon);
  return case_reply(call);
}

Reply case_reply(Call& call) {
  call.transaction->commit_writes();
  Database& database = call.database;
  const Json& row = call.stored = case_row(database, call.id);
  Json fields = {
      {"is_own", call.is_own_case()},
      {"can_edit", call.is_own_case() && row["state"] != "submitted"},
      {"files", database.rows("SELECT name, size AS bytes, digest FROM files "
                              "WHERE case_id = ? AND name != ? ORDER BY name",
                              {call.id, case_file})},
      {"decisions", database.rows("SELECT decision, comment, name AS reviewer, time FROM decisions "
                                  "JOIN accounts ON accounts.id = reviewer WHERE case_id = ? "
                                  "ORDER BY decisions.id DESC",
                                  {call.id})},
      {"submitted", database.value("SELECT time FROM submissions WHERE case_id = ?", {call.id})}};
  for (const char* key : {"id", "revision", "state", "title", "model", "owner", "origin"})
    fields[key] = row[key];
  for (const char* key : {"district", "address", "latitude", "longitude"})
    fields["details"][key] = row[key];
  fields["details"]["type"] = type_of(row);
  fields["examples"] = examples_of(row);
  add_text_and_tree(call, fields);
  return fields;
}

void add_case_routes(Routes& routes) {
  constexpr Work writes = Work::writes;
  routes.insert(
      routes.end(),
      {{"GET", "/api/cases", Access::any_role, list_cases},
       {"POST", "/api/cases", Access::owner, add_case, writes, Body::small_json, prepare_template},
       {"POST", "/api/cases/upload", Access::owner, add_case, writes, Body::file, prepare_upload},
       {"GET", "/api/cases/{id}", Access::case_reader, case_reply},
       {"PATCH", "/api/cases/{id}", Access::case_editor, change_case, writes, Body::large_json,
        prepare_changes},
       {"DELETE", "/api/cases/{id}", Access::case_editor, delete_case, writes},
       {"PUT", "/api/cases/{id}/details", Access::case_editor, put_details, writes,
        Body::small_json},
       {"POST", "/api/cases/{id}/copy", Access::case_owner, copy_as_draft, writes},
       {"POST", "/api/cases/{id}/trial", Access::case_reviewer, copy_as_trial, writes}});
}

}  // namespace riskbound::portal
