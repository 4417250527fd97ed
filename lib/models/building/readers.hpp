#pragma once
// The keys of a building case.

#include "riskbound/models/building/building_fire.hpp"
#include "riskbound/models/keys/reading.hpp"

namespace riskbound {

BuildingExtras read_building(const Entry& root, const Reading& reading);
/// One number of a floor plan, in SI. It needs its unit, like any other input.
double plan_measure(const Entry& entry, const std::string& unit, const Allowed& allowed,
                    Values& values);
inline Allowed plan_sizes() { return {Rational(1, 10), 10000}; }
/// The names of [[floors]]. Their drawings are for the plan editor, and are never opened.
std::vector<std::string> read_floors(const Entry& root, Values& values);
/// Nothing if the space's table does not say where it is drawn.
std::optional<SpaceLayout> read_layout(const Entry& table, const Space& space,
                                       const std::vector<std::string>& floors, Values& values);
/// The last safe and the first unsafe time in a simulator's output, in seconds. If none is unsafe,
/// the second is at least `stands_for_never`.
std::pair<Rational, Rational> read_fire_output(const Entry& table, const Reading& reading);

}  // namespace riskbound
