#pragma once

#include "riskbound/geometry/box_tree.hpp"

namespace riskbound {

BoxTree tree_of(const std::vector<Segment>& segments);

/// A few times the rounding of the shape's coordinates, in metres.
inline double rounding_of(const Shape& shape) {
  return 0x1p-50 * (1 + shape.bounds().largest_coordinate());
}

/// The shape's edges, with each stretch that several of them share kept once, at its largest
/// radius. An edge is moved by at most `rounding_of(shape)`.
std::vector<Segment> distinct_edges(const Shape& shape);

}  // namespace riskbound
