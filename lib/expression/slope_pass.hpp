#pragma once

#include "riskbound/expression/dependence.hpp"
#include "riskbound/expression/evaluator.hpp"
#include "riskbound/expression/registers.hpp"

namespace riskbound {

/// One forward pass that carries, for each step, its range, its value at the centre, its slopes,
/// and the slopes of its logarithm. The last keep their sign through products of powers, however
/// many orders of magnitude the factors span.
template <class I>
class SlopePass {
 public:
  explicit SlopePass(const Tape& tape);

  const Slopes& run(std::span<const Interval> box, std::span<const Interval> centre,
                    const Effort& effort);

 private:
  struct Slope {
    I plain;
    I relative;  ///< of log |value| along the variable's scale; only if the range excludes 0
  };

  /// A variable that excludes 0 is measured by its logarithm, and any other as it is.
  struct Scale {
    I size = 1;
    I reciprocal = 1;
  };

  void start_variable(std::uint32_t entry, const I& range);
  [[nodiscard]] Scale& scale_of(std::uint32_t entry) {
    const std::uint32_t variable = dependence_.entries[entry].variable;
    return scales_[variable < Dependence::first_hub ? tape_.steps.size() + variable
                                                    : variable - Dependence::first_hub];
  }
  void arithmetic(std::size_t i);
  void choice(std::size_t i);
  void call(std::size_t i, const Effort& effort);
  void finish(std::size_t i);
  void mark_domain(std::size_t step);
  void chain_through_hubs(std::size_t i);
  [[nodiscard]] bool varies(std::uint32_t entry) const {
    const std::uint32_t variable = dependence_.entries[entry].variable;
    return variable >= Dependence::first_hub || varies_[variable] != 0;
  }

  const Tape& tape_;
  Registers<I> range_;
  Registers<I> centre_;
  Dependence dependence_;
  std::vector<Slope> slopes_;  ///< for each entry of `dependence_`
  std::vector<Scale> scales_;  ///< for each step, then for each input

  std::vector<I> offset_;            ///< for each input: the box less its centre
  std::vector<char> varies_;         ///< for each input
  std::vector<char> bounds_domain_;  ///< for each input
  Slopes result_;
};

}  // namespace riskbound
