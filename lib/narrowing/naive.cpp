#include "riskbound/expression/range_cache.hpp"
#include "riskbound/narrowing/builtin.hpp"
#include "riskbound/narrowing/cells.hpp"

namespace riskbound {

std::vector<std::string> cuts_made(const Problem& problem, Arithmetic arithmetic) {
  if (problem.model->cuts.empty()) return {};
  RangeCache ranges(box_of(problem.inputs), arithmetic);
  const std::vector<Expr> used = operands_first(problem.value);
  std::vector<std::string> cuts;
  for (const Cut& cut : problem.model->cuts) {
    const Interval uncut = ranges.of(cut.uncut).range;
    if (std::ranges::count(used, cut.uncut) == 0 || cut.domain.contains(uncut)) continue;
    cuts.push_back(cut.quantity + " was cut from " + format_interval(uncut, 3) +
                   " to its physical range, " + format_interval(intersect(uncut, cut.domain), 3));
  }
  return cuts;
}

Outcome naive(const Problem& problem, const Options& options) {
  Bounds bounds = hull_over_cells(problem, options);
  if (problem.rewrites || !problem.splits.empty()) return bounds;
  for (const std::string& cut : cuts_made(problem, options.effort.arithmetic))
    bounds.note += (bounds.note.empty() ? "" : "; ") + cut;
  return bounds;
}

}  // namespace riskbound
