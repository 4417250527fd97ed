#include "riskbound/expression/spelling.hpp"
#include "riskbound/models/building/plan_conditions.hpp"
#include "riskbound/models/building/readers.hpp"
#include "riskbound/models/building/room_types.hpp"
#include "riskbound/models/keys/head_count.hpp"

namespace riskbound {
namespace {

constexpr std::size_t most_spaces = 5000;
constexpr long most_occupants = 100000;
constexpr long most_fires = 1000000;

Space read_space(const Entry& table, const std::vector<std::string>& floors, Values& values) {
  table.allow_only({"name", "kind", "length", "width", "height", "people", "type", "floor", "x",
                    "y", "runs", "footprint"});
  Space space{table.need("name").name()};
  space.source = table.source;
  if (key_form(space.name) == "outside")
    table.fail("\"outside\" is the name of the place of safety, not of a room");
  if (const Entry* kind = table.find("kind")) {
    const std::size_t index =
        kind->choice({"room", "corridor", "stairs-down", "stairs-up", "stairs"});
    space.kind = index == 4 ? Space::Kind::stairs_down : static_cast<Space::Kind>(index);
  }
  if (const Entry* type = table.find("type")) {
    space.type = &room_types[type->choice(room_type_names())];
    if (space.kind != Space::Kind::room)
      type->fail("only a space of the kind \"room\" has a 'type', as fires start only in those");
  }
  space.length = plan_measure(table.need("length"), "m", plan_sizes(), values);
  space.width = plan_measure(table.need("width"), "m", plan_sizes(), values);
  if (const Entry* height = table.find("height"))
    space.height = plan_measure(*height, "m", plan_sizes(), values);
  if (const Entry* people = table.find("people")) {
    if (people->kind == Entry::Kind::list || people->text.starts_with('['))
      people->fail(
          "'people' must be one number: fewer people may take longer to get out, so simulating the "
          "ends of a range would not bound it");
    space.people = static_cast<int>(people->whole_number(0, most_occupants));
    check_head_count("people of " + in_quotes(space.name), people->written(), {},
                     values.loaded().notes);
  }
  space.layout = read_layout(table, space, floors, values);
  return space;
}

Door read_door(const Entry& table, const std::vector<std::string>& names, const FloorPlan& plan,
               Values& values) {
  table.allow_only({"name", "from", "to", "width", "at", "enters_at", "across", "enters_across"});
  const auto space_named = [&](const Entry& entry) -> std::optional<std::size_t> {
    if (key_form(entry.name()) == "outside") return std::nullopt;
    const auto found = std::ranges::find(names, entry.name());
    if (found == names.end())
      entry.fail("unknown room " + in_quotes(entry.name()) + hint_for(entry.name(), names) +
                 "; the way out is \"outside\"");
    return found - names.begin();
  };
  const auto from = space_named(table.need("from"));
  const auto to = space_named(table.need("to"));
  if (!from || from == to)
    table.fail("a door leads from a room to another room, or to \"outside\"");
  const auto place = [&](const char* key, std::optional<std::size_t> space,
                         double Space::*size) -> std::optional<double> {
    const Entry* entry = table.find(key);
    if (entry == nullptr || !space) return std::nullopt;
    const double metres = plan_measure(*entry, "m", Allowed::not_negative(), values);
    if (metres > plan.spaces[*space].*size)
      entry->fail(in_quotes(key) + " is beyond the " +
                  (size == &Space::width ? "width" : "length") + " of '" + names[*space] + "'");
    return metres;
  };
  return {*from,
          to,
          plan_measure(table.need("width"), "m", {Rational(3, 10), 100}, values),
          place("at", from, &Space::length).value_or(plan.spaces[*from].length),
          place("enters_at", to, &Space::length).value_or(0),
          place("across", from, &Space::width),
          place("enters_across", to, &Space::width)};
}

/// Doors with no place across are taken to be in one wall, which is the worst only if all are.
void check_places_across(const FloorPlan& plan) {
  std::vector<std::optional<bool>> are_placed(plan.spaces.size());
  const auto check = [&](std::size_t space, bool is_placed) {
    if (are_placed[space].value_or(is_placed) != is_placed)
      throw InputError(plan.spaces[space].source,
                       "give 'across' or 'enters_across' for every door of " +
                           in_quotes(plan.spaces[space].name) + ", or for none");
    are_placed[space] = is_placed;
  };
  for (const Door& door : plan.doors) {
    check(door.from, door.from_across.has_value());
    if (door.to) check(*door.to, door.to_across.has_value());
  }
}

FloorPlan read_plan(const Entry& root, const std::vector<std::string>& floors, Values& values) {
  FloorPlan plan{.floors = floors};
  std::vector<std::string> names;
  long people = 0;
  if (root.tables("rooms").size() > most_spaces || root.tables("doors").size() > 2 * most_spaces) {
    root.fail("a floor plan may have at most 5000 rooms and 10000 doors");
  }
  for (const Entry* table : root.tables("rooms")) {
    const Space& space = plan.spaces.emplace_back(read_space(*table, floors, values));
    if (std::ranges::count(names, space.name) > 0)
      table->fail("there is already a room named " + in_quotes(space.name));
    if ((people += space.people) > most_occupants)
      table->fail("a floor plan may have at most 100000 people");
    names.push_back(space.name);
  }
  if (people == 0) root.need("rooms").fail("the floor plan has no people");
  for (const Entry* table : root.tables("doors"))
    plan.doors.push_back(read_door(*table, names, plan, values));
  check_places_across(plan);
  return plan;
}

/// What the case leaves out keeps its usual ratio to the walking speed.
void read_speeds(const Entry& simulation, BuildingExtras& extras, Values& values) {
  const Allowed speeds = {Rational(1, 20), 10};
  const Draft& loaded = values.loaded();
  const auto find = [&](const char* key) {
    const Entry* entry = simulation.find(key);
    if (entry != nullptr && !extras.plan)
      entry->fail(in_quotes(key) + " needs a floor plan: [[rooms]] and [[doors]]");
    return entry;
  };
  if (const Entry* entry = find("walking_speed")) {
    extras.walking_speed = values.read_as(*entry, "walking_speed", "m/s", speeds);
    check_crowd_value("walking_speed", extras.walking_speed, loaded.model, loaded.notes);
  }
  const auto read = [&](const char* key, const char* unit, double& at_usual_speed) {
    const Entry* entry = find(key);
    if (entry == nullptr) return;
    const Expr value = values.read_as(*entry, key, unit, speeds);
    const Expr scaled = value * extras.slowness();
    if (!scaled->value)
      entry->fail("with " + in_quotes(key) +
                  ", every speed and flow must be one number: a faster crowd may jam a door, so "
                  "simulating the ends of a range would not bound it. Only a walking_speed given "
                  "alone may be a range");
    check_crowd_value(key, value, loaded.model, loaded.notes);
    at_usual_speed = nearest_double(*scaled->value);
  };
  read("stairs_down_speed", "m/s", extras.crowd.stairs_down_speed);
  read("stairs_up_speed", "m/s", extras.crowd.stairs_up_speed);
  read("door_flow", "1/(m s)", extras.crowd.door_flow);
}

}  // namespace

double plan_measure(const Entry& entry, const std::string& unit, const Allowed& allowed,
                    Values& values) {
  const Expr value = values.read_as(entry, entry.key, unit, allowed);
  if (!value->value)
    entry.fail(in_quotes(entry.key) +
               " must be one number here: a simulation takes no ranges in its floor plan");
  return nearest_double(*value->value);
}

BuildingExtras read_building(const Entry& root, const Reading& reading) {
  BuildingExtras extras;
  const std::vector<std::string> floors = read_floors(root, reading.values);
  if (root.find("rooms") != nullptr || root.find("doors") != nullptr)
    extras.plan = read_plan(root, floors, reading.values);
  if (const Entry* simulation = root.find("simulation")) {
    simulation->allow_only({"fires", "time_step", "walking_speed", "stairs_down_speed",
                            "stairs_up_speed", "door_flow"});
    read_speeds(*simulation, extras, reading.values);
    if (const Entry* fires = simulation->find("fires")) {
      const Rational count = reading.values.read_number(*fires, "fires", "", {0, most_fires});
      if (count.get_den() != 1 || count == 1)
        fires->fail("'fires' must be a whole number, at least 2; or 0 for none");
      extras.fires = count.get_num().get_ui();
    }
    if (const Entry* step = simulation->find("time_step"))
      extras.time_step = plan_measure(*step, "s", {Rational(1, 1000), 1}, reading.values);
  }
  if (const Entry* output = root.find("fire_output"))
    extras.blocking_time = read_fire_output(*output, reading);
  return extras;
}

}  // namespace riskbound
