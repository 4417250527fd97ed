#pragma once
// What a building's declaration and calculation note show, beyond an assessment.

#include "riskbound/analysis/needed_band.hpp"

namespace riskbound {

/// In seconds from the start of the fire. Each range holds the time for all the inputs.
struct PeopleOut {
  /// When so many people are out.
  struct Moment {
    int people;
    Interval time;
  };

  Interval start;
  Interval last_out;
  std::optional<Interval> allowed;
  std::vector<Moment> curve;         ///< by simulation; empty with no floor plan
  std::vector<Moment> slower_curve;  ///< of a slightly different crowd that is far slower, if any
  Interval slowness;                 ///< by which the drill's own times are multiplied
};

struct Declaration {
  /// What the verdicts come to. Only the first is compliance.
  enum class Finding { met, met_in_simulation, broken, not_shown, no_limit, loose_limit };

  std::shared_ptr<const Premises> premises;
  Finding finding = Finding::not_shown;
  QuantityResult risk;  ///< to one person
  /// On that risk: the strictest of the case's limits and the usual one. The needs are for this.
  Rational limit;
  std::optional<Interval> people;
  Interval evacuation;  ///< this building's probability
  bool is_evacuation_simulated = false;
  Interval needed;  ///< by this building
  NeededBand band;
  std::optional<PeopleOut> people_out;  ///< set if the premises have times
};

/// Nothing unless the case is of a building. What cannot be made, or not by the deadline, is left
/// out with its reason. `reload` is called only if the case's own formulas may use its occupants;
/// it should load by the same deadline.
std::optional<Declaration> compile_declaration(const Case& loaded, const Assessment& assessment,
                                               const Reload& reload, const Options& options);

}  // namespace riskbound
