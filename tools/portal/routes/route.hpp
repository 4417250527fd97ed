#pragma once
// A route says who may use it, and the router sees to that before the handler is called.

#include "cases/case_text.hpp"
#include "cases/register.hpp"
#include "http/attempts.hpp"
#include "http/site_address.hpp"
#include "runs/checker.hpp"
#include "runs/run_queue.hpp"
#include "store/accounts.hpp"

namespace riskbound::portal {

/// What all requests share.
struct Portal {
  const Options& options;
  const SiteAddress address{options};
  const DataFolder folder{options.data};
  Attempts attempts;
  Register submitted;
  Checker checker{folder, options};
  RunQueue runs{folder, options};
};

/// To anyone who may not read it, a case does not exist.
enum class Access {
  anyone,
  signed_in,  ///< even with a password that must be changed
  any_role,
  owner,
  reviewer,
  administrator,
  case_reader,    ///< whoever keeps it; and once it is submitted, every reviewer
  case_owner,     ///< the owner who keeps it
  case_editor,    ///< whoever keeps it, until it is submitted
  case_reviewer,  ///< any reviewer, once it is submitted
};

/// What a request does to the database.
enum class Work {
  reads,
  writes,  ///< all in one transaction, in which access is checked
  slow,    ///< it hashes, or waits on a job; it makes any transactions itself
};

enum class Body { none, small_json, large_json, file };

/// One request, of a user who may make it.
struct Call {
  Portal& portal;
  Database& database;
  const Request& request;
  Id id = 0;         ///< the path's {id}
  std::string name;  ///< the path's {name}
  User user;         ///< with no roles, if no one is signed in
  Json stored;       ///< the case's row, if the route is of a case
  std::string bytes;
  Json body;
  std::optional<CaseFile> case_file;  ///< the new one, from the route's `prepare`
  std::optional<Transaction> transaction;

  [[nodiscard]] bool is_own_case() const;
  /// Throws Refusal unless the request says that it has seen the case's present revision.
  void check_revision() const;
  /// Of the query: 0 if it is absent. Throws Refusal unless it is a whole number.
  [[nodiscard]] Id number_in_query(const std::string& key) const;
  /// A line for the server's log, after the user's name.
  void log(const std::string& event) const;
};

struct Route {
  std::string method;
  std::string path;
  Access access;
  Reply (*handler)(Call&);
  Work work = Work::reads;
  Body body = Body::none;
  void (*prepare)(Call&) = nullptr;  ///< long work that writes nothing, before the transaction
};
using Routes = std::vector<Route>;

void add_page_routes(Routes& routes);
void add_session_routes(Routes& routes);
void add_account_routes(Routes& routes);
void add_case_routes(Routes& routes);
void add_file_routes(Routes& routes);
void add_run_routes(Routes& routes);
void add_review_routes(Routes& routes);

/// Every page is this one, whose script shows what the address asks for.
Reply page_reply();
/// The StoredCase, as it is now. It commits first, so that no other writer waits for it.
Reply case_reply(Call& call);
/// Stores the call's case file, as `put_file` does.
void put_case_file(Call& call);
/// After any change to its files.
Reply changed_case_reply(Call& call);

inline Reply done_reply() { return Json::object(); }

}  // namespace riskbound::portal
