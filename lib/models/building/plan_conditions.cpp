#include "riskbound/models/building/plan_conditions.hpp"

#include <set>

#include "riskbound/formats/text.hpp"
#include "riskbound/models/building/building_conditions.hpp"

namespace riskbound {
namespace {

/// For each space, how far along it each of its doors is.
using DoorPositions = std::vector<std::vector<double>>;

/// Rooms that lead nowhere else are where people are, so most of their floor should have some.
void check_empty_rooms(const FloorPlan& plan, const DoorPositions& doors, Notes& notes) {
  double floor = 0;
  double empty_floor = 0;
  std::string empty;
  for (std::size_t i = 0; i < plan.spaces.size(); ++i) {
    const Space& space = plan.spaces[i];
    if (space.kind != Space::Kind::room || (space.people == 0 && doors[i].size() > 1)) continue;
    floor += space.length * space.width;
    if (space.people > 0) continue;
    empty_floor += space.length * space.width;
    if (empty.empty()) empty = space.name;
  }
  if (empty_floor <= floor / 3) return;
  add_plan_condition(notes, "empty rooms",
                     format_number(100 * empty_floor / floor, 2) +
                         " % of the rooms' floor, such as '" + empty + "', has no people.");
}

/// With `from` and `to` swapped, a door's default place is beside the way on, not far from it.
void check_walked(const Space& space, const std::vector<double>& doors, Notes& notes) {
  if (space.kind == Space::Kind::room || doors.size() < 2) return;
  if (space.layout && !space.is_stairs()) return;  // its doors are held against the drawing
  const double walked = std::ranges::max(doors) - std::ranges::min(doors);
  if (walked > (space.is_stairs() ? space.length / 2 : 0)) return;
  add_plan_condition(notes, "spaces that are not walked",
                     "All the doors of " + in_quotes(space.name) + " are " +
                         (walked == 0 ? "at one place" : "within " + format_number(walked) + " m") +
                         " along it, so no one who passes through walks its length. Check their "
                         "'from', 'to', 'at' and 'enters_at'.")
      .bars_compliance = space.is_stairs() && walked == 0;
}

void check_door(const FloorPlan& plan, const Door& door, const Model& model, Notes& notes) {
  static const UsualSpan usual = {"door width", {}, {"6 m", "Check for m in place of cm or ft."}};
  check_span(usual,
             {"width of a door of '" + plan.spaces[door.from].name + "'", Rational(door.width)},
             from_evacuation_time(), model, notes);
  const double useful = plan.useful_width(door);
  if (useful == door.width) return;
  add_plan_condition(notes, "doors that are too wide",
                     "The door " + plan.words_for(door) + " is " + format_number(door.width) +
                         " m wide, but the space beside it lets only " + format_number(useful) +
                         " m of it count.")
      .follows_from = {usual.name};
}

/// A door that is listed twice, or once from each side, would pass twice as many people.
void check_repeated_doors(const FloorPlan& plan, Notes& notes) {
  using Ends = std::pair<std::optional<std::size_t>, std::optional<std::size_t>>;
  std::set<Ends> joined;
  std::set<std::tuple<Ends, double, double, std::optional<double>>> places;
  for (const Door& door : plan.doors) {
    const Ends ends = {door.from, door.to};
    joined.insert(ends);
    if (places.emplace(ends, door.from_position, door.to_position, door.from_across).second &&
        !joined.contains({ends.second, ends.first}))
      continue;
    add_plan_condition(notes, "doors that may be listed twice",
                       "The door " + plan.words_for(door) +
                           " is listed again, at the same place or from its other side, and counts "
                           "as one more door. List each door once.");
  }
}

}  // namespace

Condition& add_plan_condition(Notes& notes, const std::string& cause, const std::string& sentence) {
  notes.conditions.push_back({sentence, from_evacuation_time()});
  notes.conditions.back().cause = cause;
  return notes.conditions.back();
}

void note_plan_conditions(const FloorPlan& plan, const Model& model, Notes& notes) {
  static const UsualSpan stairs = {"length", {"2.5 m", "That is less than a storey's height."}};
  DoorPositions positions(plan.spaces.size());
  for (const Door& door : plan.doors) {
    check_door(plan, door, model, notes);
    positions[door.from].push_back(door.from_position);
    if (door.to) positions[*door.to].push_back(door.to_position);
  }
  for (std::size_t s = 0; s < plan.spaces.size(); ++s) {
    const Space& space = plan.spaces[s];
    if (space.is_stairs())
      check_span(stairs, {"length of '" + space.name + "'", Rational(space.length)},
                 from_evacuation_time(), model, notes);
    check_walked(space, positions[s], notes);
  }
  check_repeated_doors(plan, notes);
  check_empty_rooms(plan, positions, notes);
  note_layout_conditions(plan, notes);
}

void check_crowd_value(const std::string& name, const Expr& value, const Model& model,
                       Notes& notes) {
  static const std::vector<UsualSpan> spans = {
      UsualSpan::not_above_default("walking_speed", "100 m/min"),
      UsualSpan::not_above_default("stairs_down_speed", "100 m/min"),
      UsualSpan::not_above_default("stairs_up_speed", "60 m/min"),
      UsualSpan::not_above_default("door_flow", "156.8 1/(m min)")};
  check_span(*std::ranges::find(spans, name, &UsualSpan::name), {name, value},
             from_evacuation_time(), model, notes);
}

}  // namespace riskbound
