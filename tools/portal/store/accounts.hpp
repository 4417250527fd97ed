#pragma once

#include "store/database.hpp"

namespace riskbound::portal {

/// An account has any of these; they are added up.
enum Role { owner_role = 1, reviewer_role = 2, administrator_role = 4 };

Json role_names(int roles);
/// Throws Refusal for a name that is no role.
int roles_named(const Json& names);

/// Someone who is signed in.
struct User {
  Id id = 0;
  std::string name;
  int roles = 0;
  bool must_change_password = false;
  std::string token;  ///< against forgery: each change must come with it
  std::string cookie_hash;

  [[nodiscard]] bool has(Role role) const { return (roles & role) != 0; }
};

inline constexpr int session_seconds = 12 * 3600;
inline constexpr const char* first_account = "admin";

/// Nothing if the session has ended, or its account is disabled.
std::optional<User> user_of(Database& database, const std::string& cookie);
/// Returns the cookie, which is stored only as a hash.
std::string start_session(Database& database, Id account);

/// Throws Refusal if the name is taken. `kind` is as in the schema.
Id add_account(Database& database, const std::string& name, int roles,
               const std::string& password_hash, const std::string& kind = "temporary");
/// It ends the account's sessions.
void set_password(Database& database, Id account, const std::string& password_hash,
                  const std::string& kind);

/// Returns it. This makes its own transaction, after the hashing.
std::string give_temporary_password(Database& database, Id account);

/// Makes the administrator, and returns its password. Until someone has chosen another, each call
/// makes a new one, so that none is lost; after that it returns nothing.
std::optional<std::string> first_password(Database& database);

}  // namespace riskbound::portal
