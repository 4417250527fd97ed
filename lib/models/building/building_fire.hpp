#pragma once
// The individual fire risk in a public building, after the EMERCOM method.

#include "riskbound/expression/effort.hpp"
#include "riskbound/models/building/evacuation.hpp"
#include "riskbound/models/context.hpp"

namespace riskbound {

inline constexpr int longest_queue = 360;  ///< s; by the method, no one gets out of a longer jam

inline constexpr const char* building_method =
    "The method is that of EMERCOM order 382, since replaced, partly read in restatements.";

/// What a building's case may bring besides its inputs.
struct BuildingExtras {
  std::optional<FloorPlan> plan;
  double time_step = 0.25;  ///< s
  /// From a fire simulator's output: the last safe time, and the first unsafe one, in seconds.
  std::optional<std::pair<Rational, Rational>> blocking_time;
  std::uint64_t fires = 0;  ///< to simulate and count; 0 for none
  std::uint64_t seed = 1;
  Deadline deadline;
  Expr walking_speed = usual_walking_speed();  ///< m/s, when free and on the level
  CrowdFlow crowd;                             ///< as it would be at the usual walking speed

  static Rational usual_walking_speed() { return {5, 3}; }
  /// How many times as long everything takes as it would at the usual walking speed.
  [[nodiscard]] Expr slowness() const { return usual_walking_speed() / walking_speed; }
};

/// The method's ceiling on the evacuation probability.
inline Rational best_evacuation() { return {999, 1000}; }
inline Expr time_allowed(const Expr& blocking_time) { return 0.8_exact * blocking_time; }

/// What the model's quantities were made from, for the reports.
struct BuildingWorkings {
  std::optional<Expr> start_delay;               ///< nothing if the evacuation probability is given
  std::optional<Expr> blocking_time;             ///< nothing then too, or if each space has its own
  std::optional<EvacuationResult> drill;         ///< the run that gave evacuation_time
  std::optional<EvacuationResult> slower_drill;  ///< the run that gave its upper end, if another
  std::optional<Expr> frequency_per_person;      ///< if the model multiplies it by the occupants
  Expr unescaped_per_fire;                       ///< one person's risk, if no one gets out
};

BuildingWorkings build_building_fire(ModelContext& context, const BuildingExtras& extras);

/// Every input that the model may ask for, whichever way it finds the evacuation probability.
const std::vector<std::string>& building_input_names();

}  // namespace riskbound
