#include "riskbound/narrowing/builtin.hpp"

namespace riskbound {

Outcome at_midpoint(const Problem& problem, const Options& options) {
  const Enclosure value = Evaluator(problem.value, options.effort).over(middle_of(problem.inputs));
  if (!value.defined) return NoResult{"the quantity is not defined at the midpoint"};
  if (options.effort.deadline.passed()) return NoResult{"no time was left"};
  Estimate estimate;
  estimate.value = midpoint(value.range);
  estimate.evaluations = 1;
  return estimate;
}

}  // namespace riskbound
