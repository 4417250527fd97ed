#pragma once

#include "riskbound/geometry/shape.hpp"

namespace riskbound {

/// The union of rectangles that do not overlap, and whose shared sides have equal coordinates.
std::vector<Polygon> outline_of_cells(const std::vector<Rect>& cells);

}  // namespace riskbound
