#include "routes/router.hpp"

#include "routes/access.hpp"

namespace riskbound::portal {
namespace {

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
