#pragma once
// The hull of an enclosure over the cells that a problem's splits make.

#include "riskbound/narrowing/method.hpp"

namespace riskbound {

/// Encloses boxes that lie one after another. Each thread makes its own.
using CellEvaluator = std::function<void(std::span<const Interval>, std::span<Enclosure>)>;
using MakeCellEvaluator = std::function<CellEvaluator(const Expr&)>;

/// Applies the problem's rewriting and splits. If time runs out, the bounds are the unsplit ones.
Bounds hull_over_cells(const Problem& problem, const Options& options,
                       const MakeCellEvaluator& make);

/// The same with plain interval arithmetic in each cell.
Bounds hull_over_cells(const Problem& problem, const Options& options);

/// "a into 10, b into 31 parts", or that nothing is split.
std::string describe_splits(const Problem& problem);

}  // namespace riskbound
