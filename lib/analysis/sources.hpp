#pragma once
// Where a launch's risk comes from.

#include "riskbound/cases/case.hpp"
#include "riskbound/narrowing/method.hpp"

namespace riskbound {

struct Contribution {
  std::string name;
  Interval value;   ///< at the inputs that were asked for
  double share;     ///< of the sum of its list
  double from = 0;  ///< s; for a span of failure time
  double to = 0;
};

/// Each list has its largest first. Chances of a hit add only nearly over debris classes.
struct Sources {
  std::string quantity;
  std::vector<Contribution> places;  ///< of very many, only the likeliest are listed
  std::vector<Contribution> failures;
  std::vector<Contribution> debris;
  std::vector<Contribution> times;
  std::vector<Contribution> fine_times;  ///< shorter spans, for a picture
};

/// For `collective_risk`, `individual_risk`, or the risk to one place, with the inputs at `point`.
/// Nothing for any other quantity.
std::optional<Sources> find_sources(const Case& loaded, const std::string& quantity,
                                    const Box& point, const Options& options);

}  // namespace riskbound
