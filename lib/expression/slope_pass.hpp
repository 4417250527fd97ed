#pragma once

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
    I relative;  ///< of log |value|; meaningful only where the step's range excludes 0
  };
  /// One input on which a step depends.
  struct Entry {
    std::uint32_t input;
    std::array<std::uint32_t, 4> in_operand;  ///< places in `slopes_`; 0 holds a zero slope
  };

  void arithmetic(std::size_t i);
  void choice(std::size_t i);
  void call(std::size_t i, const Effort& effort);
  void finish(std::size_t i);
  void mark_domain(std::size_t step);
  [[nodiscard]] std::uint32_t find(std::size_t step, std::uint32_t input) const;

  const Tape& tape_;
  Registers<I> range_;
  Registers<I> centre_;
  std::vector<std::uint32_t> first_entry_;  ///< for each step, and one more
  std::vector<Entry> entries_;
  std::vector<Slope> slopes_;          ///< beside `entries_`
  std::vector<bool> repeats_input_;    ///< for each step: two operands share an input
  std::vector<I> offset_;              ///< for each input: the box less its centre
  std::vector<char> varies_;           ///< for each input
  std::vector<char> bounds_domain_;    ///< for each input
  Slopes result_;
};

}  // namespace riskbound
