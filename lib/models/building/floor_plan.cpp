#include "riskbound/models/building/floor_plan.hpp"

#include <algorithm>

#include "riskbound/formats/text.hpp"

namespace riskbound {

int FloorPlan::people() const {
  int all = 0;
  for (const Space& space : spaces) all += space.people;
  return all;
}

std::vector<std::size_t> FloorPlan::rooms() const {
  std::vector<std::size_t> found;
  for (std::size_t s = 0; s < spaces.size(); ++s) {
    if (spaces[s].kind == Space::Kind::room) found.push_back(s);
  }
  if (found.empty()) throw InputError("a fire needs at least one space of the kind \"room\"");
  return found;
}

double FloorPlan::useful_width(const Door& door) const {
  const auto within = [&](const Space& space, double position) {
    return std::min({door.width, space.width, space.is_end(position) ? door.width : space.length});
  };
  const double leaving = within(spaces[door.from], door.from_position);
  return door.to ? std::min(leaving, within(spaces[*door.to], door.to_position)) : leaving;
}

std::vector<int> FloorPlan::exit_numbers() const {
  std::vector<int> numbers;
  numbers.reserve(doors.size());
  int exits = 0;
  for (const Door& door : doors) numbers.push_back(door.to ? 0 : ++exits);
  return numbers;
}

std::string FloorPlan::words_for(const Door& door) const {
  return "from " + in_quotes(spaces[door.from].name) + " to " +
         (door.to ? in_quotes(spaces[*door.to].name) : "outside");
}

}  // namespace riskbound
