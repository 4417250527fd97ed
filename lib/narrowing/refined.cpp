#include "riskbound/narrowing/builtin.hpp"
#include "riskbound/narrowing/refiner.hpp"

namespace riskbound {

Outcome refined(const Problem& problem, const Options& options) {
  return Refiner(problem, options).converge();
}

}  // namespace riskbound
