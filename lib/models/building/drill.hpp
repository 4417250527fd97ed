#pragma once

#include "riskbound/models/building/building_fire.hpp"

namespace riskbound {

struct DrillTimes {
  Expr evacuation;
  Expr queue;
};

/// Simulates everyone leaving the floor plan together, with no way blocked.
DrillTimes drill_times(ModelContext& context, const BuildingExtras& extras,
                       BuildingWorkings& workings);

}  // namespace riskbound
