#pragma once

#include "riskbound/expression/exact_range.hpp"
#include "riskbound/narrowing/method.hpp"

namespace riskbound {

/// What is proved about where a quantity is defined.
struct Domain {
  enum class Kind { everywhere, not_everywhere, unknown } kind = Kind::everywhere;
  std::string operation;  ///< that is, or may be, undefined; such as "sqrt of a negative number"
};

/// `rewritten` is the problem's value after `rewrite`.
Domain find_domain(const Problem& problem, const Expr& rewritten, const Effort& effort);

/// `value`, with each `if` replaced by its branch where exact arithmetic decides its test. Rounding
/// cannot do so where a range ends at the very decimal that the test names.
Expr without_settled_tests(const Expr& value, const std::vector<Input>& inputs);

/// `box` with exact ends: a side that reaches the end of its input's range ends exactly there.
std::vector<ExactRange> exact_box(const std::vector<Input>& inputs, const Box& box);

}  // namespace riskbound
