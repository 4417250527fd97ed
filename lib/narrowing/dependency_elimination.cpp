#include "riskbound/narrowing/builtin.hpp"
#include "riskbound/narrowing/cells.hpp"

namespace riskbound {

void stack_dependency_elimination(Problem& problem, const Options& /*options*/) {
  problem.rewrites = true;
}

Outcome dependency_elimination(const Problem& problem, const Options& options) {
  Problem rewritten = problem;
  stack_dependency_elimination(rewritten, options);
  Bounds bounds = hull_over_cells(rewritten, options);
  if (Evaluator(problem.value).is_approximate()) {
    bounds.note = "an integral is no formula, so only the arithmetic around it is rewritten";
  }
  return bounds;
}

}  // namespace riskbound
