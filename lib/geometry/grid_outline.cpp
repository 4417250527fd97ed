#include "riskbound/geometry/grid_outline.hpp"

#include <array>
#include <map>

namespace riskbound {
namespace {

using Links = std::multimap<Point, Point>;

/// The cells' sides, anticlockwise, less those that cancel.
Links outer_sides(const std::vector<Rect>& cells) {
  std::array<std::map<double, std::map<double, int>>, 2> changes;  // along x, then along z; by line
  for (const auto& [x0, x1, z0, z1] : cells) {
    for (const auto& [line, sign] : {std::pair(z0, 1), std::pair(z1, -1)}) {
      changes[0][line][x0] += sign;
      changes[0][line][x1] -= sign;
    }
    for (const auto& [line, sign] : {std::pair(x1, 1), std::pair(x0, -1)}) {
      changes[1][line][z0] += sign;
      changes[1][line][z1] -= sign;
    }
  }
  Links links;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (const auto& [line, steps] : changes[axis]) {
      int direction = 0;
      Point start;
      for (const auto& [place, change] : steps) {
        if (change == 0) continue;
        const Point here = axis == 0 ? Point{place, line} : Point{line, place};
        if (direction != 0)
          links.emplace(direction > 0 ? start : here, direction > 0 ? here : start);
        direction += change;
        start = here;
      }
    }
  }
  return links;
}

/// Follows sides, turning left where there is a choice, and closes a ring at each return to a
/// vertex.
std::vector<Path> rings_from(Links links) {
  std::vector<Path> rings;
  while (!links.empty()) {
    Path path = {links.begin()->first};
    std::map<Point, std::size_t> seen = {{path.front(), 0}};
    do {
      auto [link, end] = links.equal_range(path.back());
      if (std::next(link) != end && path.size() > 1 &&
          signed_area({path.end()[-2], path.back(), link->second}) < 0)
        ++link;
      const Point next = link->second;
      links.erase(link);
      const auto [earlier, is_new] = seen.try_emplace(next, path.size());
      if (is_new) {
        path.push_back(next);
        continue;
      }
      const std::size_t from = earlier->second;
      rings.emplace_back(path.begin() + static_cast<std::ptrdiff_t>(from), path.end());
      for (; path.size() > from + 1; path.pop_back()) seen.erase(path.back());
    } while (path.size() > 1);
  }
  return rings;
}

bool encloses(const Path& ring, Point p) {
  int winding = 0;
  for (std::size_t i = 0; i < ring.size(); ++i)
    winding += ray_crossing(p, ring[i], ring[(i + 1) % ring.size()]);
  return winding != 0;
}

}  // namespace

std::vector<Polygon> outline_of_cells(const std::vector<Rect>& cells) {
  std::vector<Path> rings = rings_from(outer_sides(cells));
  std::ranges::stable_sort(rings, {}, signed_area);
  std::vector<Polygon> polygons;
  for (const Path& ring : rings) {
    if (signed_area(ring) > 0) polygons.push_back({{ring}});
  }
  for (const Path& hole : rings) {
    if (signed_area(hole) > 0) break;
    const Point on_hole{(hole[0].x + hole[1].x) / 2, (hole[0].z + hole[1].z) / 2};
    std::ranges::find_if(polygons, [&](const Polygon& p) {
      return encloses(p.rings.front(), on_hole);
    })->rings.push_back(hole);
  }
  return polygons;
}

}  // namespace riskbound
