#pragma once

#include "riskbound/expression/external.hpp"
#include "riskbound/expression/operation.hpp"
#include "riskbound/interval/big_float.hpp"

namespace riskbound {

/// An expression compiled to a flat list of steps, each of which writes the register of its own
/// number. Parts with no input are folded into constants, in MPFR. The last step is the result.
struct Tape {
  struct Step {
    Op op;
    int index;                              ///< of the input, constant or call; or the exponent
    std::array<std::uint32_t, 4> operands;  ///< unused places repeat the first
    std::uint8_t arity;
  };
  struct Call {
    std::shared_ptr<const External> function;
    std::vector<std::uint32_t> arguments;
  };

  explicit Tape(const Expr& root);

  [[nodiscard]] std::span<const std::uint32_t> operands_of(const Step& step) const {
    if (step.op == Op::external) return calls[step.index].arguments;
    return {step.operands.data(), step.arity};
  }

  std::vector<Step> steps;
  std::vector<Flagged<MpfrInterval>> constants;
  std::vector<Call> calls;
};

/// The value of an expression that has no input and no external function.
Flagged<MpfrInterval> enclose_fixed(const Expr& x);

/// Points to the registers that `step` reads.
template <class T>
Operands<T> operands_in(const std::vector<T>& registers, const Tape::Step& step) {
  return {&registers[step.operands[0]], &registers[step.operands[1]], &registers[step.operands[2]],
          &registers[step.operands[3]]};
}

}  // namespace riskbound
