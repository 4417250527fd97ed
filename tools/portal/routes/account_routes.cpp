// What an administrator manages: the accounts, and the outlines behind the map.

#include "routes/route.hpp"
#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

Reply list_accounts(Call& call) {
  Json accounts = call.database.rows(
      "SELECT id, name, roles, is_disabled, password_kind != 'own' AS must_change_password "
      "FROM accounts ORDER BY folded_name");
  for (Json& account : accounts) {
    account["roles"] = role_names(account["roles"]);
    for (const char* flag : {"is_disabled", "must_change_password"})
      account[flag] = account[flag] == 1;
  }
  return Json{{"accounts", std::move(accounts)}};
}

Json named_account(Call& call) {
  Json account =
      call.database.row("SELECT name, roles, is_disabled FROM accounts WHERE id = ?", {call.id});
  if (account.is_null()) throw Refusal(Status::not_found, "There is no such account.");
  return account;
}

Reply create_account(Call& call) {
  const std::string name = line_in(call.body, "name", 60);
  if (folded(name).empty()) throw Refusal(Status::bad_request, "Give the account a name.");
  const int roles = roles_named(call.body.at("roles"));
  const std::string password = random_password();
  const std::string hash = hash_password(password);
  Transaction transaction(call.database, Transaction::Kind::writing);
  const Id id = add_account(call.database, name, roles, hash);
  transaction.commit();
  call.log("made the account " + in_quotes(name) + ", as " + as_text(role_names(roles)));
  return Json{{"id", id}, {"name", name}, {"password", password}};
}

Reply change_account(Call& call) {
  const Json account = named_account(call);
  const int roles =
      call.body.contains("roles") ? roles_named(call.body["roles"]) : account["roles"].get<int>();
  const bool is_disabled = call.body.value("is_disabled", account["is_disabled"] == 1);
  call.database.run("UPDATE accounts SET roles = ?, is_disabled = ? WHERE id = ?",
                    {roles, is_disabled, call.id});
  if (is_disabled) call.database.run("DELETE FROM sessions WHERE account = ?", {call.id});
  if (call.database.value("SELECT count(*) FROM accounts WHERE roles & ? AND NOT is_disabled",
                          {static_cast<int>(administrator_role)}) == 0)
    throw Refusal(Status::conflict, "That would leave the portal with no administrator.");
  call.log("made " + in_quotes(account["name"].get<std::string>()) + " " +
           (is_disabled ? "disabled" : as_text(role_names(roles))));
  return list_accounts(call);
}

Reply reset_password(Call& call) {
  const std::string name = named_account(call)["name"];
  const std::string password = give_temporary_password(call.database, call.id);
  call.portal.attempts.forgive(folded(name));
  call.log("reset the password of " + in_quotes(name));
  return Json{{"id", call.id}, {"name", name}, {"password", password}};
}

/// A browser keeps it by the version in its address, which the vocabulary gives.
Reply get_backdrop(Call& call) {
  const Json stored = call.database.value("SELECT geojson FROM backdrop");
  if (stored.is_null()) return Json{{"type", "FeatureCollection"}, {"features", Json::array()}};
  Reply reply(stored, "application/json");
  if (call.request.query.contains("version"))
    reply.headers["Cache-Control"] = "private, max-age=86400";
  return reply;
}

/// Only browsers draw it, and the page that sends it has drawn it first.
Reply put_backdrop(Call& call) {
  if (call.body.value("type", "") != "FeatureCollection" || !call.body.at("features").is_array())
    throw Refusal(Status::bad_request, "This is not a GeoJSON FeatureCollection.");
  call.database.run("DELETE FROM backdrop");
  if (!call.body["features"].empty())
    call.database.run("INSERT INTO backdrop (geojson) VALUES (?)", {Blob{as_text(call.body)}});
  return done_reply();
}

}  // namespace

void add_account_routes(Routes& routes) {
  constexpr Access only = Access::administrator;
  routes.insert(
      routes.end(),
      {{"GET", "/api/accounts", only, list_accounts},
       {"POST", "/api/accounts", only, create_account, Work::slow, Body::small_json},
       {"PATCH", "/api/accounts/{id}", only, change_account, Work::writes, Body::small_json},
       {"POST", "/api/accounts/{id}/password", only, reset_password, Work::slow},
       {"GET", "/api/backdrop", Access::any_role, get_backdrop},
       {"PUT", "/api/backdrop", only, put_backdrop, Work::writes, Body::large_json}});
}

}  // namespace riskbound::portal
