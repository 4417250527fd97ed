// Signing in and out, and one's own password.

#include "routes/route.hpp"
#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

constexpr std::size_t shortest_password = 10;
constexpr std::size_t longest_password = 200;

Reply get_session(Call& call) {
  const Options& options = call.portal.options;
  return Json{{"id", call.user.id},
              {"name", call.user.name},
              {"roles", role_names(call.user.roles)},
              {"must_change_password", call.user.must_change_password},
              {"token", call.user.token},
              {"most_upload_bytes", Id{options.upload_megabytes} << 20}};
}

/// The row of the account, if that is its password; otherwise null. Whether the name exists shows
/// in neither the answer nor its time.
Json authenticated(Call& call, const std::string& name, const std::string& password) {
  const std::string client = call.portal.address.client_of(call.request);
  call.portal.attempts.start(folded(name), client);
  Json account = call.database.row(
      "SELECT id, password_hash FROM accounts WHERE folded_name = ? AND NOT is_disabled",
      {folded(name)});
  if (!is_password(account.is_null() ? "" : account["password_hash"], password)) {
    // What was typed for a name may be a password.
    call.log(account.is_null() ? "an unknown name" : "a wrong password for " + in_quotes(name));
    return nullptr;
  }
  call.portal.attempts.forgive(folded(name), client);
  return account;
}

/// With a new password, if its hash is given.
Reply new_session(Call& call, const Json& account, const std::string& new_hash = "") {
  Transaction transaction(call.database, Transaction::Kind::writing);
  if (call.database.value("SELECT password_hash FROM accounts WHERE id = ? AND NOT is_disabled",
                          {account["id"]}) != account["password_hash"])
    throw Refusal(Status::conflict, "The account has just been changed. Try again.");
  if (!new_hash.empty()) set_password(call.database, account["id"], new_hash, "own");
  const std::string cookie = start_session(call.database, account["id"]);
  call.user = user_of(call.database, cookie).value();
  transaction.commit();
  Reply reply = get_session(call);
  reply.headers["Set-Cookie"] = call.portal.address.cookie_header(cookie);
  return reply;
}

Reply sign_in(Call& call) {
  const Json account = authenticated(call, line_in(call.body, "name", longest_password),
                                     text_in(call.body, "password", longest_password));
  if (account.is_null()) throw Refusal(Status::not_signed_in, "The name or the password is wrong.");
  return new_session(call, account);
}

Reply sign_out(Call& call) {
  call.database.run("DELETE FROM sessions WHERE cookie_hash = ?", {call.user.cookie_hash});
  Reply reply = done_reply();
  reply.headers["Set-Cookie"] = call.portal.address.cookie_header("");
  return reply;
}

Reply change_password(Call& call) {
  const std::string old_password = text_in(call.body, "old_password", longest_password);
  const std::string password = text_in(call.body, "password", longest_password);
  if (characters_in(password) < shortest_password)
    throw Refusal(Status::bad_request, "A password needs at least 10 characters.");
  if (password == old_password || folded(password) == folded(call.user.name))
    throw Refusal(Status::bad_request, "Choose a password other than the old one, or your name.");
  const Json account = authenticated(call, call.user.name, old_password);
  if (account.is_null()) throw Refusal(Status::bad_request, "Your present password is wrong.");
  return new_session(call, account, hash_password(password));
}

}  // namespace

void add_session_routes(Routes& routes) {
  routes.insert(routes.end(),
                {{"GET", "/api/session", Access::signed_in, get_session},
                 {"POST", "/api/session", Access::anyone, sign_in, Work::slow, Body::small_json},
                 {"DELETE", "/api/session", Access::signed_in, sign_out, Work::writes},
                 {"POST", "/api/password", Access::signed_in, change_password, Work::slow,
                  Body::small_json}});
}

}  // namespace riskbound::portal
