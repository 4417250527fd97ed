#pragma once

#include "routes/route.hpp"

namespace riskbound::portal {

const Routes& all_routes();

/// It does not throw.
Reply answer(Portal& portal, const Request& request);

}  // namespace riskbound::portal
