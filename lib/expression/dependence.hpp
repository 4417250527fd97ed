#pragma once

#include "riskbound/expression/tape.hpp"

namespace riskbound {

/// On which variables each step of a tape depends. The variables are the inputs, and the hubs:
/// shared steps through which all of an input's influence passes. A slope taken first along a hub,
/// and only then along the input, keeps a sign that a sum of separate chains would lose.
class Dependence {
 public:
  /// A hub's variable is this plus its step.
  static constexpr std::uint32_t first_hub = 1U << 24;

  struct Entry {
    std::uint32_t variable;
    std::array<std::uint32_t, 4> in_operand;  ///< entries of the same variable; 0 for none
    std::uint32_t hub = 0;  ///< the last one on every path from the variable; 0 for none
    // Where paths from the hub meet again: this step's entry for the hub, and the hub's for the
    // variable.
    std::uint32_t along_hub = 0;
    std::uint32_t in_hub = 0;
  };

  explicit Dependence(const Tape& tape);

  /// A step's entries run from `first(step)` to `first(step + 1)`, by ascending variable.
  [[nodiscard]] std::uint32_t first(std::size_t step) const { return first_[step]; }
  /// 0 if the step does not depend on the variable.
  [[nodiscard]] std::uint32_t find(std::size_t step, std::uint32_t variable) const;
  /// Whether two of the step's operands share an input.
  [[nodiscard]] bool repeats_input(std::size_t step) const { return repeats_[step]; }

  std::vector<Entry> entries;  ///< entry 0 belongs to no step

 private:
  /// Returns the steps at which a hub was of use.
  std::vector<bool> build(const Tape& tape, const std::vector<bool>& is_hub, bool tracks_hubs);

  std::vector<std::uint32_t> first_;
  std::vector<bool> repeats_;
};

}  // namespace riskbound
