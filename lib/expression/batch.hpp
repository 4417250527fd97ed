#pragma once

#include "riskbound/expression/batch_kernel.hpp"
#include "riskbound/expression/tape.hpp"

namespace riskbound {

/// Plain interval evaluation of many boxes in vector instructions. It handles only the regular
/// case: bounded values, every operation inside its domain.
class Batch {
 public:
  explicit Batch(const Tape& tape);

  /// Whether this processor and this tape can run in batches.
  [[nodiscard]] bool is_usable() const { return usable_; }

  /// A result that is not marked defined is meaningless, and must be computed again singly.
  void evaluate(std::span<const Interval> boxes, std::span<Enclosure> results);

 private:
  void run_singly(const Tape::Step& step, batch::Block& result);

  const Tape& tape_;
  bool usable_ = false;
  bool may_jump_ = false;
  std::vector<batch::Block> blocks_;  ///< for each step
  std::vector<Interval> logarithms_;  ///< for each step that raises a positive constant
  batch::Lanes irregular_{};          ///< not finite for boxes that left the regular case
};

}  // namespace riskbound
