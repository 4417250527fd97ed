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

/// `box` with exact ends: a side that reaches the end of its input's range ends exactly there.
std::vector<ExactRange> exact_box(const std::vector<Input>& inputs, const Box& box);

}  // namespace riskbound
