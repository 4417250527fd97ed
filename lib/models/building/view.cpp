#include "riskbound/models/building/view.hpp"

#include <fmt/format.h>

#include "riskbound/models/building/fire_limits.hpp"
#include "riskbound/models/building/room_types.hpp"

namespace riskbound {
namespace {

constexpr std::size_t most_plan_rows = 500;

std::string size_text(double metres) { return format_number(metres, 15); }

/// Cuts a long part of the plan short, and says where the rest is.
Listing shortened(Listing listing, const std::string& what, const Entry* key) {
  if (listing.rows.size() <= most_plan_rows) return listing;
  listing.remark += fmt::format(" The last {} of the {} {} are left out here: see {}.",
                                listing.rows.size() - most_plan_rows, listing.rows.size(), what,
                                place_of(key->items[most_plan_rows]));
  listing.rows.erase(listing.rows.begin() + most_plan_rows, listing.rows.end());
  return listing;
}

Listing room_listing(const FloorPlan& plan) {
  constexpr std::array kinds = {"room", "corridor", "stairs down", "stairs up"};
  Listing rooms{"The floor plan: rooms",
                {"Room", "Kind", "Length (m)", "Width (m)", "Height (m)", "People", "Type"}};
  for (const Space& space : plan.spaces) {
    rooms.rows.push_back({space.name, kinds[static_cast<std::size_t>(space.kind)],
                          size_text(space.length), size_text(space.width), size_text(space.height),
                          std::to_string(space.people),
                          space.type != nullptr ? space.type->name : ""});
  }
  rooms.remark = fmt::format(
      "The plan holds {} people. Its numbers are all single values. A height that the case does "
      "not give is {} m.",
      plan.people(), size_text(Space{}.height));
  return rooms;
}

Listing type_listing(const FloorPlan& plan) {
  Listing types{"The floor plan: what burns in each type of room", {"Type"}};
  for (const auto& [name, unit] : burning_properties)
    types.columns.emplace_back(*unit == 0 ? name : fmt::format("{} ({})", name, unit));
  for (const RoomType& type : room_types) {
    if (std::ranges::count(plan.spaces, &type, &Space::type) == 0) continue;
    auto& row = types.rows.emplace_back(1, type.name);
    row.insert(row.end(), type.values.begin(), type.values.end());
  }
  return types;
}

Listing door_listing(const FloorPlan& plan) {
  Listing doors{
      "The floor plan: doors",
      {"From", "To", "Width (m)", {"Leaves at (m)", "at"}, {"Enters at (m)", "enters_at"}},
      {},
      "A door's place is measured along the length of each room. Where its place across "
      "the room is not given, the longest walk is taken."};
  const auto place = [](double along, std::optional<double> across) {
    return size_text(along) + (across ? ", and " + size_text(*across) + " across" : "");
  };
  for (const Door& door : plan.doors)
    doors.rows.push_back({plan.spaces[door.from].name,
                          door.to ? plan.spaces[*door.to].name : "outside", size_text(door.width),
                          place(door.from_position, door.from_across),
                          door.to ? place(door.to_position, door.to_across) : ""});
  return doors;
}

Listing simulation_listing(const Entry* table, const BuildingExtras& extras,
                           const ShownValues& shown) {
  KeyListing keys("The simulation", table, shown);
  keys.value("fires", "Fires to simulate and count", static_cast<int>(extras.fires));
  keys.value("time_step", "Time step", shortest_decimal(extras.time_step), {"s"});
  keys.value("walking_speed", "Free speed on the level", extras.walking_speed,
             {"m/min", Rational(1, 60)});
  keys.text("stairs_down_speed", "Free speed down stairs", "the walking_speed");
  keys.text("stairs_up_speed", "Free speed up stairs", "0.6 of the walking_speed");
  keys.text("door_flow", "Most people through each metre of a door",
            "156.8 a minute at 100 m/min, and in proportion");
  return keys.finish(extras.fires == 0
                         ? "With no fires, one evacuation is simulated, in which everyone starts "
                           "together and no way is blocked."
                         : fmt::format("Each fire is in a room chosen at random, with every input "
                                       "drawn from its range. The seed is {}.",
                                       extras.seed));
}

Listing fire_output_listing(const Entry& table, const std::pair<Rational, Rational>& times,
                            const ShownValues& shown) {
  KeyListing keys("The fire simulator's output", &table, shown);
  keys.text("file", "File");
  keys.text("devices", "Devices that count");
  keys.text("measures", "What devices measure");
  keys.text("compartments", "Compartments that count");
  keys.text("head_height", "Height at which people breathe", size_text(usual_head_height) + " m");
  keys.text("visibility_distance", "Least distance that people must see",
            size_text(usual_sight) + " m");
  keys.derived("Last time at which no limit is passed", times.first, {"s"}, "from the file");
  if (times.second > times.first && times.second < stands_for_never)
    keys.derived("First time at which one is passed", times.second, {"s"}, "from the file");
  keys.derived("Highest safe temperature", shortest_decimal(hottest), {"degC"}, "the method's");
  for (const Gas& gas : gases)
    keys.derived(
        fmt::format("{} safe amount of {}", gas.name == "o2" ? "Lowest" : "Highest", gas.name),
        shortest_decimal(gas.limit), {"kg/m3"}, "the method's");
  return keys.finish(
      "Only the hazards that the file records are tested. Its own rows are left out here.");
}

}  // namespace

std::string BuildingView::words_for(const std::string& quantity) const {
  static const Texts words = {
      {"fire_frequency", "the frequency of fires"},
      {"protection_probability", "the chance that the fire protection works"},
      {"blocking_time", "the time until the way out is blocked"},
      {"evacuation_time", "the time that people take to get out"},
      {"queue_time", "the time for which the longest jam lasts"},
      {"evacuation_probability", "the chance of getting out in time"},
      {"risk_without_evacuation", "the risk to one person if no one gets out"},
      {"individual_risk", "one person's risk of death by fire"},
      {"occupants", "the number of people in the building"},
      {"expected_deaths", "the expected number of deaths"}};
  return text_for(words, quantity);
}

std::vector<Lever> BuildingView::levers() const {
  std::vector<Lever> all = CaseView::levers();
  all.push_back({"queue_time", "s"});
  return all;
}

Texts BuildingView::default_choices() const {
  Texts choices;
  if (!gives("protection_probability")) choices.emplace_back("protection", "independent");
  if (gives("burning_rate") || gives("room_type")) choices.emplace_back("fire_shape", "circle");
  return choices;
}

std::vector<Listing> BuildingView::listings(const Model& model) const {
  const ShownValues shown(model.inputs);
  std::vector<Listing> all = CaseView::listings(model);
  std::ranges::move(other_tables(model, {"floors", "rooms", "doors", "simulation", "fire_output"}),
                    std::back_inserter(all));
  if (extras_.plan) {
    all.push_back(shortened(room_listing(*extras_.plan), "rooms", root().find("rooms")));
    if (Listing types = type_listing(*extras_.plan); !types.rows.empty())
      all.push_back(std::move(types));
    all.push_back(shortened(door_listing(*extras_.plan), "doors", root().find("doors")));
    all.push_back(simulation_listing(root().find("simulation"), extras_, shown));
  }
  if (extras_.blocking_time)
    all.push_back(fire_output_listing(root().need("fire_output"), *extras_.blocking_time, shown));
  return all;
}

}  // namespace riskbound
