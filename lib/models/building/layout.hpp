#pragma once
// A floor plan on the page. Doors have no layout of their own: they are where they are simulated.

#include "riskbound/models/building/floor_plan.hpp"
#include "riskbound/models/premises.hpp"

namespace riskbound {

/// Of a space that has a layout.
Rect drawn_area(const Space& space);
/// Where a door of such a space may be: a point, or a line if its place across is not known.
Rect door_places(const Space& space, double position, std::optional<double> across);
/// Of an exit from such a space. The far half of stairs is on the next floor, if the plan has one.
std::size_t floor_of_exit(const FloorPlan& plan, const Door& door);

std::vector<DrawnFloor> drawn_floors(const FloorPlan& plan);

}  // namespace riskbound
