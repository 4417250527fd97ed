#pragma once
// The individual-flow model of an evacuation: a simulation, not a proof. Metres and seconds.

#include "riskbound/models/building/routes.hpp"

namespace riskbound {

/// For each space: when its people start, and when whoever is in it is caught.
struct Scenario {
  std::vector<double> start;
  std::vector<double> blocked;
};

struct DoorUse {
  int people = 0;
  double longest_jam = 0;
};

struct EvacuationResult {
  int escaped = 0;
  int caught = 0;
  double time = 0;        ///< when the last person got out
  double queue_time = 0;  ///< the longest that any door or space stayed jammed
  std::vector<DoorUse> doors;
  std::vector<double> longest_crushes;  ///< for each space: how long some of it stayed packed
  std::vector<double> out_times;        ///< of each person who got out, in no order
};

/// Its times need not grow with the people, nor fall with any one speed or width. So runs at the
/// ends of a range do not bound those inside it.
class Evacuation {
 public:
  /// Throws InputError, naming the space, if one has no way out.
  explicit Evacuation(FloorPlan plan, const CrowdFlow& crowd = {})
      : routes_(std::move(plan), crowd) {}

  /// Everyone starts at time 0, and nothing blocks.
  [[nodiscard]] EvacuationResult run(double time_step) const;
  [[nodiscard]] EvacuationResult run(double time_step, const Scenario& scenario) const;

  [[nodiscard]] const Routes& routes() const { return routes_; }

 private:
  Routes routes_;
};

}  // namespace riskbound
