#pragma once

#include "routes/route.hpp"

namespace riskbound::portal {

/// Sets the call's user, and its case if it has one. Throws Refusal unless that user has the
/// access, and any change was asked for by a page of their own session.
void check_access(Access access, Call& call);

}  // namespace riskbound::portal
