#include "riskbound/geometry/edges.hpp"

#include <map>
#include <utility>

namespace riskbound {
namespace {

/// Splits each edge at the vertices that lie on it, so that edges which overlap become equal.
std::vector<Segment> split_at_vertices(const std::vector<Segment>& edges, double tolerance) {
  const BoxTree tree = tree_of(edges);
  std::vector<Segment> pieces;
  for (const Segment& edge : edges) {
    std::map<double, Point> stops;
    tree.search_in(bounds_of(edge).grown(tolerance), [&](std::uint32_t other) {
      for (const Point& p : {edges[other].from, edges[other].to}) {
        if (p == edge.from || p == edge.to || squared_distance(p, edge) > tolerance * tolerance)
          continue;
        stops.emplace(std::hypot(p.x - edge.from.x, p.z - edge.from.z), p);
      }
      return true;
    });
    Point from = edge.from;
    for (const auto& stop : stops)
      pieces.push_back({std::exchange(from, stop.second), stop.second, edge.radius_scale});
    pieces.push_back({from, edge.to, edge.radius_scale});
  }
  return pieces;
}

}  // namespace

BoxTree tree_of(const std::vector<Segment>& segments) {
  std::vector<Rect> boxes;
  boxes.reserve(segments.size());
  for (const Segment& segment : segments) boxes.push_back(bounds_of(segment));
  return BoxTree(boxes);
}

std::vector<Segment> distinct_edges(const Shape& shape) {
  std::map<std::pair<Point, Point>, double> scales;
  for (const Segment& piece : split_at_vertices(shape.edges(), rounding_of(shape))) {
    double& scale = scales[std::minmax(piece.from, piece.to)];
    scale = std::max(scale, piece.radius_scale);
  }
  std::vector<Segment> edges;
  edges.reserve(scales.size());
  for (const auto& [ends, scale] : scales) edges.push_back({ends.first, ends.second, scale});
  return edges;
}

}  // namespace riskbound
