#include "cases/vocabulary.hpp"

#include "riskbound/cases/limits.hpp"
#include "riskbound/formats/units.hpp"
#include "riskbound/models/building/room_types.hpp"

namespace riskbound::portal {
namespace {

/// The library reads many more. A form also offers whichever the case has.
const std::vector<std::vector<std::string>> usual_units = {
    {"m", "km", "cm", "mm", "ft", "in", "yd", "mi", "nmi"},
    {"s", "min", "h"},
    {"kg", "t", "lb"},
    {"m2", "km2", "ha", "ft2"},
    {"m3", "L", "ft3", "gal", "bbl"},
    {"m/s", "m/min", "km/h", "ft/s", "mph", "knots"},
    {"degC", "K", "degF"},
    {"Pa", "kPa", "MPa", "bar", "psi"},
    {"kg/m3", "lb/ft3"},
    {"MJ/kg", "kJ/kg", "Btu/lb"},
    {"kW/m2", "W/m2"},
    {"", "%"}};

Json standards() {
  Json all = Json::array();
  for (const StandardLimit& row : standard_limits) {
    if (all.empty() || all.back()["name"] != row.standard)
      all.push_back({{"name", row.standard}, {"yearly", row.yearly}, {"source", row.source}});
    all.back()["limits"].push_back({{"quantity", row.quantity}, {"at_most", row.at_most}});
  }
  return all;
}

Json make_vocabulary() {
  Json metres_in;
  for (const std::string& unit : usual_units.front())
    metres_in[unit] = nearest_double(parse_unit(unit).scale);
  return {{"units", usual_units},
          {"metres_in", metres_in},
          {"room_types", room_type_names()},
          {"building_types", building_types},
          {"standards", standards()}};
}

}  // namespace

std::string type_of(const Json& case_row) {
  return case_row[case_row["model"] == "building-fire" ? "type" : "model"];
}

const Json& vocabulary() {
  static const Json words = make_vocabulary();
  return words;
}

}  // namespace riskbound::portal
