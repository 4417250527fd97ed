#pragma once

#include "riskbound/models/building/building_fire.hpp"

namespace riskbound {

/// The mean share of people who get out of simulated fires, each in a random room and with every
/// input drawn from its range. It is a statistical estimate: a 95 % confidence interval.
Expr counted_evacuation_probability(ModelContext& context, const BuildingExtras& extras,
                                    BuildingWorkings& workings);

}  // namespace riskbound
