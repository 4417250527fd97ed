#include "store/accounts.hpp"

#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

using NamedRole = std::pair<Role, std::string_view>;
constexpr std::array<NamedRole, 3> named_roles = {
    {{owner_role, "owner"}, {reviewer_role, "reviewer"}, {administrator_role, "administrator"}}};

}  // namespace

Json role_names(int roles) {
  Json names = Json::array();
  for (const auto& [role, name] : named_roles) {
    if ((roles & role) != 0) names.push_back(name);
  }
  return names;
}

int roles_named(const Json& names) {
  int roles = 0;
  for (const std::string& name : names.get<std::vector<std::string>>()) {
    const auto* found = std::ranges::find(named_roles, name, &NamedRole::second);
    if (found == named_roles.end())
      throw Refusal(Status::bad_request, "The roles are owner, reviewer and administrator.");
    roles |= found->first;
  }
  if (roles == 0) throw Refusal(Status::bad_request, "An account needs at least one role.");
  return roles;
}

std::optional<User> user_of(Database& database, const std::string& cookie) {
  const std::string hash = digest_of(cookie);
  const Json row = database.row(
      "SELECT id, name, roles, password_kind, token FROM sessions JOIN accounts ON id = account "
      "WHERE cookie_hash = ? AND expires > ? AND NOT is_disabled",
      {hash, now()});
  if (row.is_null()) return std::nullopt;
  return User{row["id"],    row["name"], row["roles"], row["password_kind"] != "own",
              row["token"], hash};
}

std::string start_session(Database& database, Id account) {
  std::string cookie = random_token();
  database.run("DELETE FROM sessions WHERE expires <= ?", {now()});
  database.run("INSERT INTO sessions VALUES (?, ?, ?, ?)",
               {digest_of(cookie), account, random_token(), now() + session_seconds});
  return cookie;
}

Id add_account(Database& database, const std::string& name, int roles,
               const std::string& password_hash, const std::string& kind) {
  const Json id = database.value(
      "INSERT INTO accounts (name, folded_name, roles, password_hash, password_kind) "
      "VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING id",
      {name, folded(name), roles, password_hash, kind});
  if (id.is_null()) throw Refusal(Status::conflict, "There is already an account of that name.");
  return id;
}

void set_password(Database& database, Id account, const std::string& password_hash,
                  const std::string& kind) {
  database.run("UPDATE accounts SET password_hash = ?, password_kind = ? WHERE id = ?",
               {password_hash, kind, account});
  database.run("DELETE FROM sessions WHERE account = ?", {account});
}

std::string give_temporary_password(Database& database, Id account) {
  std::string password = random_password();
  const std::string hash = hash_password(password);
  Transaction transaction(database, Transaction::Kind::writing);
  set_password(database, account, hash, "temporary");
  transaction.commit();
  return password;
}

std::optional<std::string> first_password(Database& database) {
  Transaction transaction(database, Transaction::Kind::writing);
  const Json first = database.row("SELECT id, password_kind FROM accounts ORDER BY id LIMIT 1");
  if (!first.is_null() && first["password_kind"] != "first") return std::nullopt;
  std::string password = random_password();
  if (first.is_null()) {
    add_account(database, first_account, administrator_role, hash_password(password), "first");
  } else {
    set_password(database, first["id"], hash_password(password), "first");
  }
  transaction.commit();
  return password;
}

}  // namespace riskbound::portal
