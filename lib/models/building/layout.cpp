#include "riskbound/models/building/layout.hpp"

#include <set>

namespace riskbound {
namespace {

/// One side of a door.
struct DoorEnd {
  const Space* space;
  double position;
  std::optional<double> across;

  [[nodiscard]] Rect places() const { return door_places(*space, position, across); }
};

bool is_drawn_on(const Space& space, std::size_t floor) {
  return space.layout && space.layout->floor == floor;
}

/// Whether another space of its floor lies at this place on the wall of `space`.
bool is_inner_wall(const FloorPlan& plan, const Space& space, Point at) {
  return std::ranges::any_of(plan.spaces, [&](const Space& other) {
    return &other != &space && is_drawn_on(other, space.layout->floor) &&
           drawn_area(other).grown(0.5).meets(Rect::at(at));
  });
}

/// Of the places that a door may have: that nearest to its other side, or else on an outer wall.
Point likeliest_place(const FloorPlan& plan, const DoorEnd& own, const DoorEnd* other) {
  const Rect places = own.places();
  if (other != nullptr && other->space->layout) {
    const Point aim = other->places().centre();
    return {std::clamp(aim.x, places.x0, places.x1), std::clamp(aim.z, places.z0, places.z1)};
  }
  if (own.space->is_end(own.position)) return places.centre();
  const Point first{places.x0, places.z0};
  return is_inner_wall(plan, *own.space, first) ? Point{places.x1, places.z1} : first;
}

/// From the middle of a door to one end of it, along its wall.
Point half_of_door(const DoorEnd& end, double width) {
  const bool is_upright = end.space->is_end(end.position) == end.space->layout->runs_sideways();
  return is_upright ? Point{0, width / 2} : Point{width / 2, 0};
}

DrawnFloor::Room drawn_room(const Space& space) {
  using Kind = DrawnFloor::Room::Kind;
  const Kind level = space.kind == Space::Kind::corridor ? Kind::corridor : Kind::room;
  return {space.name, space.is_stairs() ? Kind::stairs : level, drawn_area(space), space.people};
}

}  // namespace

Rect drawn_area(const Space& space) {
  const SpaceLayout& layout = *space.layout;
  return {layout.x, layout.x + layout.wide, layout.y, layout.y + layout.deep};
}

Rect door_places(const Space& space, double position, std::optional<double> across) {
  using Runs = SpaceLayout::Runs;
  const SpaceLayout& layout = *space.layout;
  const bool is_backward = layout.runs == Runs::left || layout.runs == Runs::up;
  // As shares of the space, since the footprint of stairs is not their length and width.
  const double along = is_backward ? 1 - position / space.length : position / space.length;
  const double least = across.value_or(0) / space.width;
  const double most = across.value_or(space.width) / space.width;
  const Rect shares =
      layout.runs_sideways() ? Rect{along, along, least, most} : Rect{least, most, along, along};
  return {layout.x + shares.x0 * layout.wide, layout.x + shares.x1 * layout.wide,
          layout.y + shares.z0 * layout.deep, layout.y + shares.z1 * layout.deep};
}

std::size_t floor_of_exit(const FloorPlan& plan, const Door& door) {
  const Space& space = plan.spaces[door.from];
  const std::size_t own_floor = space.layout->floor;
  if (!space.is_stairs() || door.from_position <= space.length / 2) return own_floor;
  if (space.kind == Space::Kind::stairs_up) return std::min(own_floor + 1, plan.floors.size() - 1);
  return own_floor == 0 ? 0 : own_floor - 1;
}

std::vector<DrawnFloor> drawn_floors(const FloorPlan& plan) {
  std::vector<DrawnFloor> floors;
  floors.reserve(plan.floors.size());
  for (const std::string& name : plan.floors) floors.push_back({name});
  for (const Space& space : plan.spaces) {
    if (space.layout) floors[space.layout->floor].rooms.push_back(drawn_room(space));
  }
  std::set<std::pair<std::size_t, const Space*>> reached;  // floors, by the stairs of others
  const std::vector<int> exit_numbers = plan.exit_numbers();
  for (std::size_t d = 0; d < plan.doors.size(); ++d) {
    const Door& door = plan.doors[d];
    const auto draw = [&](const DoorEnd& own, const DoorEnd* other) {
      if (!own.space->layout) return;
      const std::size_t floor = door.to ? own.space->layout->floor : floor_of_exit(plan, door);
      floors[floor].doors.push_back({plan.words_for(door), likeliest_place(plan, own, other),
                                     half_of_door(own, plan.useful_width(door)), exit_numbers[d]});
      const Space* beside = other != nullptr ? other->space : own.space;
      if (!beside->is_stairs() || !beside->layout || is_drawn_on(*beside, floor) ||
          !reached.emplace(floor, beside).second)
        return;
      floors[floor].rooms.push_back(
          {beside->name, DrawnFloor::Room::Kind::stairs_of_other_floor, drawn_area(*beside), 0});
    };
    DoorEnd from{&plan.spaces[door.from], door.from_position, door.from_across};
    if (!door.to) {
      draw(from, nullptr);
      continue;
    }
    DoorEnd to{&plan.spaces[*door.to], door.to_position, door.to_across};
    // A stairwell's walls are not the ends of its walk, so the other side says more.
    if (from.space->is_stairs()) std::swap(from, to);
    draw(from, &to);
    const bool is_drawn = from.space->layout && is_drawn_on(*to.space, from.space->layout->floor);
    if (!is_drawn && !(to.space->is_stairs() && from.space->layout)) draw(to, &from);
  }
  std::erase_if(floors, [](const DrawnFloor& floor) { return floor.rooms.empty(); });
  return floors;
}

}  // namespace riskbound
