#pragma once

#include "riskbound/expression/expr.hpp"

namespace riskbound {

struct ExactRange {
  Rational lower;
  Rational upper;
};

/// Interval arithmetic with rational ends, which rounds nothing in + - * / and whole powers. It
/// settles what rounding cannot: a value equal to its limit, a domain that ends at a decimal.
/// Gives nothing unless `root` is proved defined and bounded on the whole box.
std::optional<ExactRange> exact_range(const Expr& root, std::span<const ExactRange> box);

}  // namespace riskbound
