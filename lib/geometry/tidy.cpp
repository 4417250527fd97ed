// Boost would otherwise snap intersection points to a grid of 1e-7 of the shape's size.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <boost/geometry/algorithms/is_valid.hpp>
#include <boost/geometry/algorithms/union.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <span>

#include "riskbound/geometry/shape.hpp"
#include "riskbound/interval/error.hpp"

BOOST_GEOMETRY_REGISTER_POINT_2D(riskbound::Point, double, boost::geometry::cs::cartesian, x, z)

namespace riskbound {
namespace {

namespace bg = boost::geometry;
using BoostPolygon = bg::model::polygon<Point, /*ClockWise=*/false, /*Closed=*/true>;
using BoostPolygons = bg::model::multi_polygon<BoostPolygon>;

constexpr double farthest_coordinate = 1e9;  // m

void drop_repeats(Path& path) {
  path.erase(std::unique(path.begin(), path.end()), path.end());
  for (const Point& p : path) {
    if (!(std::abs(p.x) <= farthest_coordinate && std::abs(p.z) <= farthest_coordinate)) {
      throw InputError("a coordinate may be at most 1e9 m from the pad");
    }
  }
}

BoostPolygon to_boost(const Polygon& polygon) {
  BoostPolygon result;
  result.inners().resize(polygon.rings.size() - 1);
  for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
    auto& ring = i == 0 ? result.outer() : result.inners()[i - 1];
    ring.assign(polygon.rings[i].begin(), polygon.rings[i].end());
    ring.push_back(ring.front());
  }
  return result;
}

Polygon from_boost(const BoostPolygon& polygon) {
  Polygon result{{Path(polygon.outer().begin(), polygon.outer().end() - 1)}};
  for (const auto& hole : polygon.inners()) result.rings.emplace_back(hole.begin(), hole.end() - 1);
  return result;
}

void tidy_polygon(Polygon& polygon) {
  for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
    Path& ring = polygon.rings[i];
    drop_repeats(ring);
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    if (ring.size() < 3) throw InputError("a polygon needs at least 3 different vertices");
    if ((signed_area(ring) > 0) != (i == 0)) std::ranges::reverse(ring);
  }
  bg::validity_failure_type failure = bg::no_failure;
  if (bg::is_valid(to_boost(polygon), failure) || failure == bg::failure_disconnected_interior)
    return;
  if (failure == bg::failure_interior_rings_outside)
    throw InputError("a hole lies outside its polygon");
  if (failure == bg::failure_nested_interior_rings)
    throw InputError("a hole lies inside another hole");
  throw InputError(
      polygon.rings.size() > 1
          ? "the polygon crosses itself or one of its holes, doubles back, or has no area"
          : "the polygon crosses itself, doubles back, or has no area");
}

BoostPolygons united(std::span<const Polygon> polygons) {
  if (polygons.size() == 1) return {to_boost(polygons.front())};
  BoostPolygons both;
  bg::union_(united(polygons.first(polygons.size() / 2)),
             united(polygons.subspan(polygons.size() / 2)), both);
  return both;
}

}  // namespace

void tidy(Shape& shape) {
  std::ranges::for_each(shape.polygons, tidy_polygon);
  if (shape.polygons.size() > 1) {
    const BoostPolygons parts = united(shape.polygons);
    if (parts.empty() || !bg::is_valid(parts)) {
      throw InputError(
          "the parts of this place touch in a way that cannot be merged; join them in your map "
          "program");
    }
    shape.polygons.clear();
    std::ranges::transform(parts, std::back_inserter(shape.polygons), from_boost);
  }
  for (Path& line : shape.lines) {
    drop_repeats(line);
    if (line.size() == 1) shape.points.push_back(line.front());
  }
  std::erase_if(shape.lines, [](const Path& line) { return line.size() < 2; });
  std::sort(shape.points.begin(), shape.points.end());
  drop_repeats(shape.points);
}

}  // namespace riskbound
