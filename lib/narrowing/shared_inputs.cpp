#include "riskbound/expression/rewrite.hpp"
#include "riskbound/narrowing/builtin.hpp"
#include "riskbound/narrowing/cells.hpp"
#include "riskbound/narrowing/sharing.hpp"

namespace riskbound {

void stack_shared_inputs(Problem& problem, const Options& options) {
  constexpr int parts_of_an_input = 31;  // the study's
  const Expr value = problem.rewrites
                         ? rewrite(problem.value, box_of(problem.inputs), options.effort.arithmetic)
                         : problem.value;
  // The most shared input is always split, and the next ones while the cells stay few.
  const double affordable = Evaluator(value).is_approximate() ? 200 : 50000;
  const int parts =
      problem.splits.empty() ? options.subdivisions.value_or(parts_of_an_input) : parts_of_an_input;
  double cells = 1;
  for (const Split& split : problem.splits) cells *= split.parts;
  bool first = true;
  for (const auto& shared : shared_among_branches(value)) {
    const Expr input = Expr::input(shared.first);
    if (std::ranges::count(problem.splits, input, &Split::node) > 0) continue;
    if ((cells *= parts) > affordable && !first) break;
    problem.splits.push_back({input, parts});
    first = false;
  }
}

Outcome shared_inputs(const Problem& problem, const Options& options) {
  Problem split = problem;
  stack_shared_inputs(split, options);
  Bounds bounds = hull_over_cells(split, options);
  bounds.note = describe_splits(split);
  return bounds;
}

}  // namespace riskbound
