#include "routes/access.hpp"

#include "store/secrets.hpp"

namespace riskbound::portal {
namespace {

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

}  // namespace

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

}  // namespace riskbound::portal
