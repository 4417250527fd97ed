#include "riskbound/expression/spelling.hpp"
#include "riskbound/models/building/readers.hpp"

namespace riskbound {
namespace {

constexpr std::size_t most_floors = 200;

Allowed page_places() { return {-100000, 100000}; }

void read_footprint(const Entry& entry, const Space& space, SpaceLayout& layout, Values& values) {
  if (!space.is_stairs())
    entry.fail("only stairs have a 'footprint': a room is drawn by its length and width");
  if (entry.kind != Entry::Kind::list || entry.items.size() != 2)
    entry.fail(R"('footprint' is the extent to the right and down, as in ["6 m", "3 m"])");
  const auto extent = [&](Entry item) {
    item.key = entry.key;
    return plan_measure(item, "m", plan_sizes(), values);
  };
  layout.wide = extent(entry.items[0]);
  layout.deep = extent(entry.items[1]);
}

}  // namespace

std::vector<std::string> read_floors(const Entry& root, Values& values) {
  const std::vector<const Entry*> tables = root.tables("floors");
  if (tables.size() > most_floors) tables[most_floors]->fail("a plan may have at most 200 floors");
  std::vector<std::string> names;
  for (const Entry* table : tables) {
    table->allow_only({"name", "drawing", "drawing_width", "drawing_x", "drawing_y"});
    const std::string name = table->need("name").name();
    if (std::ranges::count(names, name) > 0)
      table->fail("there is already a floor named " + in_quotes(name));
    names.push_back(name);
    if (const Entry* file = table->find("drawing");
        file != nullptr && file->kind != Entry::Kind::text)
      file->fail("'drawing' is the name of a picture's file, in quotes");
    if (const Entry* width = table->find("drawing_width"))
      plan_measure(*width, "m", {0, 100000, true}, values);
    for (const char* key : {"drawing_x", "drawing_y"}) {
      if (const Entry* corner = table->find(key)) plan_measure(*corner, "m", page_places(), values);
    }
  }
  return names;
}

std::optional<SpaceLayout> read_layout(const Entry& table, const Space& space,
                                       const std::vector<std::string>& floors, Values& values) {
  SpaceLayout layout;
  if (const Entry* runs = table.find("runs"))
    layout.runs = static_cast<SpaceLayout::Runs>(runs->choice({"right", "left", "down", "up"}));
  layout.wide = layout.runs_sideways() ? space.length : space.width;
  layout.deep = layout.runs_sideways() ? space.width : space.length;
  if (const Entry* footprint = table.find("footprint"))
    read_footprint(*footprint, space, layout, values);

  const auto is_given = [&](const char* key) { return table.find(key) != nullptr; };
  if (!is_given("floor") && !is_given("x") && !is_given("y")) return std::nullopt;
  for (const char* key : {"floor", "x", "y"}) {
    if (!is_given(key))
      table.fail(in_quotes(space.name) + " has no " + in_quotes(key) +
                 ": give 'floor', 'x' and 'y' together, or none of them");
  }
  const Entry& floor = table.need("floor");
  layout.floor = std::ranges::find(floors, floor.name()) - floors.begin();
  if (layout.floor == floors.size())
    floor.fail("unknown floor " + in_quotes(floor.name()) + hint_for(floor.name(), floors) +
               "; each floor is named under [[floors]]");
  layout.x = plan_measure(table.need("x"), "m", page_places(), values);
  layout.y = plan_measure(table.need("y"), "m", page_places(), values);
  return layout;
}

}  // namespace riskbound
