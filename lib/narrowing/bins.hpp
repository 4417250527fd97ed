#pragma once
// What bins prove, if the inputs that have them are independent. Nothing is assumed of where in its
// bin an input lies, nor of inputs without bins.

#include "riskbound/narrowing/method.hpp"

namespace riskbound {

/// One bin of each input that has bins.
struct BinCell {
  Problem problem;
  Rational probability;
};

/// Whether the quantity depends on an input that has bins.
bool has_bins(const Problem& problem);

/// Nothing if there would be more than 4096 cells.
std::optional<std::vector<BinCell>> cells_of_bins(const Problem& problem);

struct BinBounds {
  /// The chance that the quantity is at most `value` lies in `probability`. Between two steps, the
  /// lower end is that of the earlier step, and the upper end that of the later.
  struct Step {
    double value;
    Interval probability;
  };

  Interval expected_value;
  std::vector<Interval> chance_of_breaking;  ///< for each limit
  std::vector<Step> p_box;
  std::size_t cells = 0;
};

/// The quantity must be defined everywhere. Nothing if there are too many cells.
std::optional<BinBounds> bound_with_bins(const Problem& problem,
                                         const std::vector<Rational>& limits,
                                         const Options& options);

}  // namespace riskbound
