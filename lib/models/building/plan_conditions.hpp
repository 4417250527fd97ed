#pragma once
// What is odd in a floor plan, or in the speeds of its people.

#include "riskbound/models/building/floor_plan.hpp"
#include "riskbound/models/context.hpp"

namespace riskbound {

void note_plan_conditions(const FloorPlan& plan, const Model& model, Notes& notes);
/// Its part on where the drawing contradicts the plan that is simulated, or shows a likely slip.
void note_layout_conditions(const FloorPlan& plan, Notes& notes);
/// It bears on all that rests on the walk out.
Condition& add_plan_condition(Notes& notes, const std::string& cause, const std::string& sentence);

/// For a speed or a flow under [simulation].
void check_crowd_value(const std::string& name, const Expr& value, const Model& model,
                       Notes& notes);

}  // namespace riskbound
