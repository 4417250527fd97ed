#include "riskbound/narrowing/builtin.hpp"

namespace riskbound {

Outcome conservative(const Problem& problem, const Options& options) {
  constexpr int sweeps = 3;
  Estimate estimate;
  Evaluator harm(problem.worst_for, options.effort);
  const auto harm_at = [&](const Box& point) {
    ++estimate.evaluations;
    const Enclosure value = harm.over(point);
    return value.defined ? midpoint(value.range) : -infinity;
  };
  // Each input in turn goes to its worse end. On a plateau it keeps the upper one.
  Box corner = middle_of(problem.inputs);
  const std::vector<std::size_t> used = inputs_of(problem.worst_for);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    const Box before = corner;
    for (const std::size_t i : used) {
      if (options.effort.deadline.passed()) return NoResult{"no time was left"};
      corner[i] = problem.inputs[i].lower_end();
      const double at_lower = harm_at(corner);
      corner[i] = problem.inputs[i].upper_end();
      const double at_upper = harm_at(corner);
      if (at_lower > at_upper ||
          (at_lower == at_upper && before[i] == problem.inputs[i].lower_end())) {
        corner[i] = problem.inputs[i].lower_end();
      }
    }
    if (corner == before) break;
  }
  const Enclosure value = Evaluator(problem.value, options.effort).over(corner);
  if (!value.defined) return NoResult{"the quantity is not defined at the worst corner"};
  if (options.effort.deadline.passed()) return NoResult{"no time was left"};
  estimate.value = midpoint(value.range);
  ++estimate.evaluations;
  return estimate;
}

}  // namespace riskbound
