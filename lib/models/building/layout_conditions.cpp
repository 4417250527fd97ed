#include <fmt/format.h>

#include "riskbound/expression/load_watch.hpp"
#include "riskbound/formats/text.hpp"
#include "riskbound/models/building/layout.hpp"
#include "riskbound/models/building/plan_conditions.hpp"

namespace riskbound {
namespace {

constexpr double thickest_wall = 1;       // m
constexpr double slip_of_the_hand = 0.5;  // m by which traced rooms may overlap

/// Stairs may lie over other stairs, and their doors are not where their walk ends.
bool is_drawn_level(const Space& space) { return space.layout && !space.is_stairs(); }

/// Along each axis: the gap between two areas, or minus their overlap.
Point gap_between(const Rect& a, const Rect& b) {
  return {std::max(a.x0, b.x0) - std::min(a.x1, b.x1), std::max(a.z0, b.z0) - std::min(a.z1, b.z1)};
}

void check_inner_door(const FloorPlan& plan, const Door& door, Notes& notes) {
  const Space& from = plan.spaces[door.from];
  const Space& to = plan.spaces[*door.to];
  if (!is_drawn_level(from) || !is_drawn_level(to)) return;
  if (from.layout->floor != to.layout->floor) {
    add_plan_condition(notes, "doors between floors",
                       fmt::format("The door {} joins the floors {} and {} with no stairs, so no "
                                   "one walks from one to the other.",
                                   plan.words_for(door), in_quotes(plan.floors[from.layout->floor]),
                                   in_quotes(plan.floors[to.layout->floor])));
    return;
  }
  const Point gap = gap_between(door_places(from, door.from_position, door.from_across),
                                door_places(to, door.to_position, door.to_across));
  const double apart = std::hypot(std::max(gap.x, 0.0), std::max(gap.z, 0.0));
  if (apart <= thickest_wall + 1e-6) return;
  add_plan_condition(notes, "doors whose sides are apart",
                     fmt::format("The two sides of the door {} are drawn {} m apart, and no one "
                                 "walks that distance. Check the places of the door and its rooms.",
                                 plan.words_for(door), format_number(apart, 3)));
}

void check_upper_exits(const FloorPlan& plan, Notes& notes) {
  std::size_t lowest = plan.floors.size();
  for (const Door& door : plan.doors) {
    const Space& space = plan.spaces[door.from];
    if (!door.to && space.layout) lowest = std::min(lowest, floor_of_exit(plan, door));
  }
  for (const Door& door : plan.doors) {
    const Space& space = plan.spaces[door.from];
    if (door.to || !space.layout) continue;
    const std::size_t floor = floor_of_exit(plan, door);
    if (floor == lowest) continue;
    add_plan_condition(
        notes, "exits on upper floors",
        fmt::format(
            "The exit from {} is on the floor {}, above {}, and has no stairs. That is right "
            "only if the ground is level with it, as on a slope.",
            in_quotes(space.name), in_quotes(plan.floors[floor]), in_quotes(plan.floors[lowest])));
  }
}

/// The ground just outside a door, but for a slip at each side. Nothing unless it is in one wall.
std::optional<Rect> ground_before(const Space& space, const Door& door) {
  const Rect area = drawn_area(space);
  const Rect spot = door_places(space, door.from_position, door.from_across);
  const auto side = [](double at, double least, double most) {
    return std::abs(at - least) < 1e-6 ? -1 : (std::abs(at - most) < 1e-6 ? 1 : 0);
  };
  const int right = side(spot.x0, area.x0, area.x1);
  const int down = side(spot.z0, area.z0, area.z1);
  if (!door.from_across || (right == 0) == (down == 0)) return std::nullopt;
  const Point half =
      right == 0 ? Point{door.width / 2 - 0.1, 0.3} : Point{0.3, door.width / 2 - 0.1};
  const Point middle = {spot.x0 + right * half.x, spot.z0 + down * half.z};
  return Rect{middle.x - half.x, middle.x + half.x, middle.z - half.z, middle.z + half.z};
}

void check_exit_is_clear(const FloorPlan& plan, const Door& door, Notes& notes) {
  const Space& space = plan.spaces[door.from];
  const std::optional<Rect> ground =
      is_drawn_level(space) ? ground_before(space, door) : std::nullopt;
  if (!ground) return;
  count_load_steps(1 + plan.spaces.size() / 256);
  const auto other = std::ranges::find_if(plan.spaces, [&](const Space& next) {
    if (&next == &space || !is_drawn_level(next) || next.layout->floor != space.layout->floor)
      return false;
    const Point gap = gap_between(*ground, drawn_area(next));
    return std::max(gap.x, gap.z) < -1e-6;
  });
  if (other == plan.spaces.end()) return;
  add_plan_condition(notes, "exits into other spaces",
                     fmt::format("An exit from {} is drawn as opening into {}, wholly or in part, "
                                 "yet all of it counts as reaching safety.",
                                 in_quotes(space.name), in_quotes(other->name)));
}

void check_empty_floors(const FloorPlan& plan, Notes& notes) {
  std::vector<bool> has_rooms(plan.floors.size());
  for (const Space& space : plan.spaces) {
    if (!space.layout) return;  // it may be on any floor
    if (!space.is_stairs()) has_rooms[space.layout->floor] = true;
  }
  for (std::size_t floor = 0; floor < has_rooms.size(); ++floor) {
    if (!has_rooms[floor])
      add_plan_condition(notes, "empty floors",
                         "The floor " + in_quotes(plan.floors[floor]) +
                             " has no rooms, so no one is simulated as leaving it.");
  }
}

/// Each space is named with only the first that it overlaps.
void check_overlaps(const FloorPlan& plan, Notes& notes) {
  for (auto space = plan.spaces.begin(); space != plan.spaces.end(); ++space) {
    if (!is_drawn_level(*space)) continue;
    count_load_steps(1 + plan.spaces.size() / 256);
    const Rect area = drawn_area(*space);
    const auto other = std::find_if(plan.spaces.begin(), space, [&](const Space& earlier) {
      if (!is_drawn_level(earlier) || earlier.layout->floor != space->layout->floor) return false;
      const Point gap = gap_between(area, drawn_area(earlier));
      return std::max(gap.x, gap.z) < -slip_of_the_hand - 1e-6;
    });
    if (other == space) continue;
    add_plan_condition(notes, "rooms that overlap",
                       fmt::format("{} and {} are drawn over one another, and the floor that they "
                                   "share counts twice.",
                                   in_quotes(other->name), in_quotes(space->name)));
  }
}

}  // namespace

void note_layout_conditions(const FloorPlan& plan, Notes& notes) {
  for (const Door& door : plan.doors) {
    if (door.to)
      check_inner_door(plan, door, notes);
    else
      check_exit_is_clear(plan, door, notes);
  }
  check_upper_exits(plan, notes);
  check_empty_floors(plan, notes);
  check_overlaps(plan, notes);
}

}  // namespace riskbound
