#include "riskbound/expression/range_cache.hpp"
#include "riskbound/narrowing/builtin.hpp"
#include "riskbound/narrowing/cells.hpp"

namespace riskbound {
namespace {

std::string describe_cuts(const Problem& problem, Arithmetic arithmetic) {
  if (problem.model->cuts.empty()) return "";
  RangeCache ranges(box_of(problem.inputs), arithmetic);
  const std::vector<Expr> used = operands_first(problem.value);
  std::string text;
  for (const Cut& cut : problem.model->cuts) {
    const Interval uncut = ranges.of(cut.uncut).range;
    if (std::ranges::count(used, cut.uncut) == 0 || cut.domain.contains(uncut)) continue;
    text += (text.empty() ? "cut to the physical range: " : "; ") + cut.quantity + " from " +
            format_interval(uncut, 3) + " to " + format_interval(intersect(uncut, cut.domain), 3);
  }
  return text;
}

}  // namespace

Outcome naive(const Problem& problem, const Options& options) {
  Bounds bounds = hull_over_cells(problem, options);
  if (!problem.rewrites && problem.splits.empty()) {
    bounds.note = describe_cuts(problem, options.effort.arithmetic);
  }
  return bounds;
}

}  // namespace riskbound
