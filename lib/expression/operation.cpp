#include "riskbound/expression/operation.hpp"

#include <numbers>

#include "riskbound/interval/big_float.hpp"

namespace riskbound {
namespace {

template <class I>
I range_of(Op op, int index, const I& a, const I& b) {
  switch (op) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return a / b;
    case Op::negate:
      return -a;
    case Op::whole_power:
      return whole_power(a, index);
    case Op::power:
      return pow(a, b);
    case Op::sqrt:
      return sqrt(a);
    case Op::cbrt:
      return cbrt(a);
    case Op::exp:
      return exp(a);
    case Op::log:
      return log(a);
    case Op::log10:
      return log10(a);
    case Op::abs:
      return abs(a);
    case Op::min:
      return min(a, b);
    case Op::max:
      return max(a, b);
    case Op::erf:
      return erf(a);
    case Op::erfc:
      return erfc(a);
    case Op::normal_cdf:
      return normal_cdf(a);
    case Op::sin:
      return sin(a);
    case Op::cos:
      return cos(a);
    case Op::tan:
      return tan(a);
    case Op::atan:
      return atan(a);
    case Op::both:
      return intersect(a, b);
    case Op::guarded:
      return b.is_empty() ? b : a;
    default:
      throw std::logic_error("not an arithmetic operation");
  }
}

template <class I>
Flagged<I> apply_if(Op op, const Operands<Flagged<I>>& x) {
  if (x[0]->range.is_empty() || x[1]->range.is_empty()) return {I::empty(), false, false};
  const bool test_defined = x[0]->defined && x[1]->defined;
  const Branch branch = branch_taken(op, x[0]->range, x[1]->range);
  if (branch == Branch::either) {
    return {hull(x[2]->range, x[3]->range), test_defined && x[2]->defined && x[3]->defined, false};
  }
  const Flagged<I>& taken = *x[branch == Branch::first ? 2 : 3];
  return {taken.range, test_defined && taken.defined, test_defined && taken.continuous};
}

/// The slopes of max(a, b).
template <class I>
std::array<I, 2> slopes_of_larger(const I& a, const I& b) {
  if (a.lower() >= b.upper()) return {1, 0};
  if (b.lower() >= a.upper()) return {0, 1};
  const I either = hull(I(0), I(1));
  return {either, either};
}

template <class I>
std::array<I, 2> slopes_of_power(const I& a, const I& b, const I& value) {
  const typename I::end_type zero(0);
  if (a.lower() > zero || (a.lower() == zero && b.lower() > zero)) {
    return {b * pow(a, b - 1), value * log(a)};
  }
  return {b.is_point() ? b * pow(a, b - 1) : I::entire(), I::entire()};
}

template <class I>
I gaussian_slope(const I& x) {
  static const I scale = 2 / sqrt(I::pi());
  return scale * exp(-square(x));
}

template <class I>
std::array<I, 2> unchecked_slopes(Op op, int index, const I& a, const I& b, const I& value) {
  static const I root_half = sqrt(I(0.5));
  static const I log_ten = log(I(10));
  switch (op) {
    case Op::add:
      return {1, 1};
    case Op::subtract:
      return {1, -1};
    case Op::multiply:
      return {b, a};
    case Op::divide:
      return {1 / b, -value / b};
    case Op::negate:
      return {-1, 0};
    case Op::whole_power:
      return {index == 0 ? I(0) : index * whole_power(a, index - 1), 0};
    case Op::power:
      return slopes_of_power(a, b, value);
    case Op::sqrt:
      return {0.5 / value, 0};
    case Op::cbrt:
      return {1 / (3 * square(value)), 0};
    case Op::exp:
      return {value, 0};
    case Op::log:
      return {1 / max(a, I(0)), 0};
    case Op::log10:
      return {1 / (max(a, I(0)) * log_ten), 0};
    case Op::abs: {
      const auto [rising, falling] = slopes_of_larger(a, -a);
      return {rising - falling, 0};
    }
    case Op::min:
      return slopes_of_larger(-a, -b);
    case Op::max:
      return slopes_of_larger(a, b);
    case Op::erf:
      return {gaussian_slope(a), 0};
    case Op::erfc:
      return {-gaussian_slope(a), 0};
    case Op::normal_cdf:
      return {gaussian_slope(a * root_half) * root_half * 0.5, 0};
    case Op::sin:
      return {cos(a), 0};
    case Op::cos:
      return {-sin(a), 0};
    case Op::tan:
      return {value.is_bounded() ? 1 + square(value) : I::entire(), 0};
    case Op::atan:
      return {1 / (1 + square(a)), 0};
    default:
      return {1, 0};  // `both` and `guarded` have the value of their first operand
  }
}

}  // namespace

template <class I>
bool in_domain(Op op, int index, const I& a, const I& b) {
  const typename I::end_type zero(0);
  switch (op) {
    case Op::divide:
      return b.excludes_zero();
    case Op::whole_power:
      return index >= 0 || a.excludes_zero();
    case Op::sqrt:
      return a.lower() >= zero;
    case Op::log:
    case Op::log10:
      return a.lower() > zero;
    case Op::tan:
      return tan(a).is_bounded();
    case Op::power: {
      const Interval exponent = to_doubles(b);
      const bool whole = exponent.is_point() && std::floor(exponent.lower()) == exponent.lower();
      return (whole || a.lower() >= zero) && (a.excludes_zero() || b.lower() >= zero);
    }
    default:
      return true;
  }
}

template <class I>
Flagged<I> apply(Op op, int index, const Operands<Flagged<I>>& x) {
  if (is_if(op)) return apply_if(op, x);
  const I& a = x[0]->range;
  const I& b = x[1]->range;
  const bool defined = x[0]->defined && x[1]->defined && in_domain(op, index, a, b);
  const bool may_jump = op == Op::power && a.contains(0) && b.contains(0) && !b.is_point();
  return {range_of(op, index, a, b), defined,
          defined && x[0]->continuous && x[1]->continuous && !may_jump};
}

template <class I>
std::array<I, 2> local_slopes(Op op, int index, const I& a, const I& b, const I& value) {
  if (!in_domain(op, index, a, b))
    return {op == Op::divide && !b.is_zero() ? 1 / b : I::entire(), I::entire()};
  std::array<I, 2> slopes = unchecked_slopes(op, index, a, b, value);
  for (I& slope : slopes) {
    if (slope.is_empty()) slope = I::entire();
  }
  return slopes;
}

// NOLINTBEGIN(bugprone-macro-parentheses): I is a type
#define RISKBOUND_INSTANTIATE(I)                                   \
  template bool in_domain(Op, int, const I&, const I&);            \
  template Flagged<I> apply(Op, int, const Operands<Flagged<I>>&); \
  template std::array<I, 2> local_slopes(Op, int, const I&, const I&, const I&);
RISKBOUND_INSTANTIATE(Interval)
RISKBOUND_INSTANTIATE(MpfrInterval)
#undef RISKBOUND_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

double apply_plain(Op op, int index, double a, double b, double c, double d) {
  constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
  if (std::isnan(a) || std::isnan(b)) return undefined;
  switch (op) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return b == 0 ? undefined : a / b;
    case Op::negate:
      return -a;
    case Op::whole_power:
      if (index == 2 || index == 3) return index == 2 ? a * a : a * a * a;
      return a == 0 && index < 0 ? undefined : std::pow(a, index);
    case Op::power:
      return a == 0 && b < 0 ? undefined : std::pow(a, b);
    case Op::sqrt:
      return std::sqrt(a);
    case Op::cbrt:
      return std::cbrt(a);
    case Op::exp:
      return std::exp(a);
    case Op::log:
      return a > 0 ? std::log(a) : undefined;
    case Op::log10:
      return a > 0 ? std::log10(a) : undefined;
    case Op::abs:
      return std::abs(a);
    case Op::min:
      return std::min(a, b);
    case Op::max:
      return std::max(a, b);
    case Op::erf:
      return std::erf(a);
    case Op::erfc:
      return std::erfc(a);
    case Op::normal_cdf:
      return std::erfc(-a / std::numbers::sqrt2) / 2;
    case Op::sin:
      return std::sin(a);
    case Op::cos:
      return std::cos(a);
    case Op::tan:
      return std::tan(a);
    case Op::atan:
      return std::atan(a);
    case Op::if_less:
      return a < b ? c : d;
    case Op::if_at_most:
      return a <= b ? c : d;
    default:
      return a;
  }
}

std::string_view name_of(Op op) {
  static constexpr std::array<std::string_view, 30> in_enum_order = {
      "constant",   "pi",   "input", "+",   "-",     "*",   "/",   "-",    "^",       "^",
      "sqrt",       "cbrt", "exp",   "log", "log10", "abs", "min", "max",  "erf",     "erfc",
      "normal_cdf", "sin",  "cos",   "tan", "atan",  "if",  "if",  "both", "guarded", "external"};
  return in_enum_order.at(static_cast<std::size_t>(op));
}

}  // namespace riskbound
