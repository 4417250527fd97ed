#pragma once

#include "riskbound/expression/tape.hpp"

namespace riskbound {

/// Evaluates an expression at many points in plain doubles, with no guarantee.
class Sampler {
 public:
  static constexpr std::size_t block_size = 64;

  Sampler(const Expr& root, const Effort& effort);

  /// Whether each point needs a full integral. Otherwise external functions give one unbiased
  /// draw, which is enough where the expression is linear in them.
  [[nodiscard]] bool is_slow() const { return !tape_->calls.empty() && !draws_; }

  /// `input(index, trial)` gives an input's value. There are at most `block_size` trials.
  /// The result is NaN where the expression is undefined, and valid until the next call.
  std::span<const double> evaluate(std::span<Random> trials,
                                   const std::function<double(std::size_t, const Random&)>& input);

 private:
  double call(const Tape::Call& call, std::size_t lane, Random& random) const;

  std::shared_ptr<const Tape> tape_;
  Effort effort_;
  bool draws_;
  std::vector<double> values_;  ///< a block for each step
};

}  // namespace riskbound
