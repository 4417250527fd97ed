#include "routes/router.hpp"

#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

std::optional<Id> whole_number_in(std::string_view text) {
  constexpr std::size_t most_digits = 15;
  if (text.empty() || text.size() > most_digits ||
      text.find_first_not_of("0123456789") != std::string_view::npos)
    return std::nullopt;
  return std::stoll(std::string(text));
}

/// In a pattern, {id} is a number and {name} is all the rest.
bool path_matches(std::string_view pattern, std::string_view path, Call& call) {
  const std::size_t literal = std::min(pattern.find('{'), pattern.size());
  if (!path.starts_with(pattern.substr(0, literal))) return false;
  pattern.remove_prefix(literal);
  path.remove_prefix(literal);
  if (pattern.empty()) return path.empty();
  if (pattern == "{name}") return !(call.name = path).empty();
  const std::size_t digits = std::min(path.find('/'), path.size());
  const std::optional<Id> id = whole_number_in(path.substr(0, digits));
  call.id = id.value_or(0);
  return id && path_matches(pattern.substr(pattern.find('}') + 1), path.substr(digits), call);
}

const Route& route_for(Call& call) {
  for (const Route& route : all_routes()) {
    if (route.method == call.request.method && path_matches(route.path, call.request.path, call))
      return route;
  }
  throw Refusal(Status::not_found, "There is nothing at this address.");
}

void check_case_access(Access access, Call& call) {
  call.stored = case_row(call.database, call.id);
  const bool exists = !call.stored.is_null();
  const bool is_own = exists && call.is_own_case();
  const bool is_submitted = exists && call.stored["state"] == "submitted";
  const bool may_review = is_submitted && call.user.has(reviewer_role);
  if (!is_own && !may_review)
    throw Refusal(Status::not_found, "There is no such case, or it is not yours to see.");
  if (access == Access::case_reviewer && !may_review)
    throw Refusal(Status::forbidden, "This is for a reviewer, of a case that has been submitted.");
  if ((access == Access::case_editor && !is_own) ||
      (access == Access::case_owner && (!is_own || call.stored["state"] == "trial")))
    throw Refusal(Status::forbidden, "Only the owner of a case can do this.");
  if (access == Access::case_editor && is_submitted)
    throw Refusal(Status::conflict, "A submitted case is frozen. Make a copy to change it.");
}

void check_access(Access access, Call& call) {
  const Request& request = call.request;
  const bool is_change = request.method != "GET";
  const std::string token = request.header("X-CSRF-Token");
  if (is_change) call.portal.address.check_origin(request);
  // Before there is a session any token serves, as a form of another site cannot send a header.
  if (access == Access::anyone && (!is_change || !token.empty())) return;
  const std::optional<User> user = user_of(call.database, call.portal.address.cookie_in(request));
  if (!user && access != Access::anyone)
    throw Refusal(Status::not_signed_in,
                  "You are no longer signed in. To keep what is on this page, sign in again in "
                  "another tab, and then try once more here.");
  if (!user || (is_change && !are_same_secret(token, user->token)))
    throw Refusal(Status::forbidden, "This did not come from a page of your session. Reload it.");
  call.user = *user;
  if (access == Access::signed_in) return;
  if (user->must_change_password)
    throw Refusal(Status::forbidden, "Choose a password of your own first.");
  const std::map<Access, Role> needed = {{Access::owner, owner_role},
                                         {Access::reviewer, reviewer_role},
                                         {Access::administrator, administrator_role}};
  if (needed.contains(access) && !user->has(needed.at(access)))
    throw Refusal(Status::forbidden, "This needs the role of " +
                                         role_names(needed.at(access))[0].get<std::string>() +
                                         ", which an administrator can give you.");
  if (access != Access::any_role && !needed.contains(access)) check_case_access(access, call);
}

void read_body(Body body, Call& call) {
  constexpr std::size_t most_small_bytes = 32 << 10;
  if (body == Body::file) {
    call.bytes = call.request.read_body(
        static_cast<std::size_t>(call.portal.options.upload_megabytes) << 20);
  } else if (body != Body::none) {
    call.body = parse_object(
        call.request.read_body(body == Body::small_json ? most_small_bytes : 2 * most_case_bytes));
  }
}

Reply follow_route(Call& call) {
  const Route& route = route_for(call);
  if (route.work != Work::reads) {
    // No body is read for one who may not send it, and no transaction waits for a body.
    check_access(route.access, call);
    read_body(route.body, call);
  }
  if (route.work == Work::slow) {
    if (route.body != Body::none)
      check_access(route.access, call);  // it may have been slow to come
    return route.handler(call);
  }
  if (route.prepare != nullptr) route.prepare(call);
  call.transaction.emplace(call.database, route.work == Work::writes ? Transaction::Kind::writing
                                                                     : Transaction::Kind::reading);
  check_access(route.access, call);
  Reply reply = route.handler(call);
  call.transaction->commit();
  return reply;
}

/// A page's own script shows the reason.
Reply refused_page(const Request& request, Status status) {
  Reply reply = page_reply();
  reply.status = status;
  if (status == Status::not_signed_in) {
    reply.status = Status::see_other;
    reply.headers["Location"] =
        request.path == "/" ? "/sign-in" : "/sign-in?next=" + percent_encoded(request.path);
  }
  return reply;
}

}  // namespace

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

const Routes& all_routes() {
  static const Routes routes = [] {
    Routes all;
    for (const auto add : {add_page_routes, add_session_routes, add_account_routes, add_case_routes,
                           add_file_routes, add_run_routes, add_review_routes})
      add(all);
    return all;
  }();
  return routes;
}

Reply answer(Portal& portal, const Request& request) {
  try {
    portal.address.check_host(request);
    Database database(portal.folder.database);
    Call call{portal, database, request};
    return follow_route(call);
  } catch (const Refusal& refusal) {
    const bool is_page = request.method == "GET" && refusal.status != Status::wrong_host &&
                         !request.path.starts_with("/api/") &&
                         !request.path.starts_with("/assets/");
    return is_page ? refused_page(request, refusal.status)
                   : refusal_reply(refusal.status, refusal.what());
  } catch (const InputError& error) {
    return refusal_reply(Status::bad_request, error.what());
  } catch (const Json::exception&) {
    return refusal_reply(Status::bad_request, "A field is missing, or is of the wrong kind.");
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s %s: %s\n", request.method.c_str(),
                 in_quotes(request.path).c_str(), error.what());
    return refusal_reply(Status::failed,
                         "The portal failed, and changed nothing. Its log says why.");
  }
}

}  // namespace riskbound::portal
