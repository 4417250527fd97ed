#include <fmt/format.h>

#include "riskbound/geometry/overlay.hpp"
#include "riskbound/report/building_figures.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/plot.hpp"
#include "riskbound/report/svg_text.hpp"

namespace riskbound {
namespace {

using RoomKind = DrawnFloor::Room::Kind;

constexpr const char* room_tint = "#fdf6e3";
constexpr const char* corridor_tint = "#e8ebf0";
constexpr const char* stairs_tint = "#c9d9ec";

std::string room_style(RoomKind kind) {
  if (kind == RoomKind::stairs_of_other_floor) return stroke(colour::blue, 1, true);
  const char* level = kind == RoomKind::room ? room_tint : corridor_tint;
  return fmt::format(R"(fill="{}" stroke="{}" stroke-width="1.2")",
                     kind == RoomKind::stairs ? stairs_tint : level, colour::ink);
}

std::string people_text(int people) {
  return fmt::format("{} {}", people, people == 1 ? "person" : "people");
}

std::string room_words(const DrawnFloor::Room& room) {
  return room.name + (room.people > 0 ? ", " + people_text(room.people) : "");
}

/// Writes the lines in the middle of the area, if they fit.
bool write_within(Plot& plot, const Rect& area, std::vector<std::string> lines) {
  std::erase(lines, "");
  const Point corner = plot.pixel({area.x0, area.z0});
  const Point opposite = plot.pixel({area.x1, area.z1});
  const double tall = SvgText::line * static_cast<double>(lines.size());
  const auto is_too_wide = [&](const std::string& line) {
    return text_width(line) > opposite.x - corner.x;
  };
  if (0.8 * tall > opposite.z - corner.z || std::ranges::any_of(lines, is_too_wide)) return false;
  double offset = -(tall + SvgText::line) / 2;
  for (const std::string& line : lines)
    plot.label(area.centre(), line, "middle", {0, offset += SvgText::line});
  return true;
}

/// A room that is too small for its name gets the next key, from a to z and then from aa, and a
/// line in the legend.
void name_room(Plot& plot, const DrawnFloor::Room& room, int& keys) {
  constexpr int letters = 26;
  constexpr int most_keys = 200;
  const std::string& name = room.name;
  const std::string people = room.people > 0 ? people_text(room.people) : "";
  const std::size_t space = name.rfind(' ');
  if (write_within(plot, room.area, {name, people}) ||
      write_within(plot, room.area, {room_words(room)}) ||
      (space != std::string::npos &&
       write_within(plot, room.area, {name.substr(0, space), name.substr(space + 1), people})))
    return;
  std::string key(1, static_cast<char>('a' + keys % letters));
  if (keys >= letters) key.insert(0, 1, static_cast<char>('a' + keys / letters - 1));
  if (keys == most_keys || !write_within(plot, room.area, {key})) return;
  plot.legend(key + ": " + room_words(room), nullptr);
  ++keys;
}

/// Beside the exit, and out of doors if either side of it is.
void name_exit(Plot& plot, const DrawnFloor& floor, const DrawnFloor::Opening& exit) {
  const bool is_upright = exit.half.x == 0;
  const Point before{exit.middle.x - (is_upright ? 0.05 : 0),
                     exit.middle.z - (is_upright ? 0 : 0.05)};
  const bool is_after = std::ranges::any_of(
      floor.rooms, [&](const DrawnFloor::Room& room) { return room.area.meets(Rect::at(before)); });
  const double sign = is_after ? 1 : -1;
  const char* side = is_after ? "start" : "end";
  plot.label(exit.middle, fmt::format("Exit {}", exit.exit_number), is_upright ? side : "middle",
             is_upright ? Point{6 * sign, 0} : Point{0, 12 * sign}, colour::green);
}

void draw_door(Plot& plot, const DrawnFloor& floor, const DrawnFloor::Opening& door) {
  const auto [x, z] = door.middle;
  const bool is_exit = door.exit_number > 0;
  plot.path({{{x - door.half.x, z - door.half.z}, {x + door.half.x, z + door.half.z}}}, false,
            stroke(is_exit ? colour::green : colour::amber, is_exit ? 7 : 4),
            "The door " + door.words);
  if (is_exit) name_exit(plot, floor, door);
}

std::string floor_picture(const DrawnFloor& floor, const Rect& area, double width) {
  Plot plot = Plot::map(area.grown(area.longer_side() / 60), {"x (m)"},
                        {"y (m)", 0, 1, false, true}, width);
  plot.legend("room", room_tint);
  plot.legend("corridor", corridor_tint);
  plot.legend("stairs", stairs_tint);
  plot.legend("door", colour::amber);
  plot.legend("exit", colour::green);
  int keys = 0;
  for (const DrawnFloor::Room& room : floor.rooms) {
    plot.path(polygon_of(room.area).rings, true, room_style(room.kind), room_words(room));
    const auto shares_place = [&](const DrawnFloor::Room& other) {
      return &other != &room && other.area.meets(Rect::at(room.area.centre()));
    };
    if (room.kind != RoomKind::stairs_of_other_floor ||
        std::ranges::none_of(floor.rooms, shares_place))
      name_room(plot, room, keys);
  }
  for (const DrawnFloor::Opening& door : floor.doors) draw_door(plot, floor, door);
  return plot.svg("The plan of " + floor.name);
}

}  // namespace

void add_floor_plans(Document& document, const Premises& premises) {
  Rect area;
  for (const DrawnFloor& floor : premises.floors) {
    for (const DrawnFloor::Room& room : floor.rooms) area.include(room.area);
  }
  for (const DrawnFloor& floor : premises.floors) {
    int people = 0;
    for (const DrawnFloor::Room& room : floor.rooms) people += room.people;
    const bool is_reached = std::ranges::count(floor.rooms, RoomKind::stairs_of_other_floor,
                                               &DrawnFloor::Room::kind) > 0;
    document.add(drawn_figure([&](double width) { return floor_picture(floor, area, width); },
                              "To scale, with " + people_text(people) + "." +
                                  (is_reached ? " Stairs from another floor are dashed." : ""),
                              {floor.name}));
  }
  if (premises.undrawn_rooms > 0)
    document.say(fmt::format(
        "The case does not say where {} of its rooms, corridors and stairs lie, so they are not "
        "drawn. They are simulated all the same, and are listed further on.",
        premises.undrawn_rooms));
}

}  // namespace riskbound
