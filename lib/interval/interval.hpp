#pragma once
// The inclusion rule: for every choice of points inside the operands at which an operation is
// defined, the exact result lies inside the interval that the operation returns.

#include <algorithm>
#include <boost/numeric/interval/arith.hpp>
#include <boost/numeric/interval/interval.hpp>
#include <boost/numeric/interval/policies.hpp>
#include <boost/numeric/interval/utility.hpp>

#include "riskbound/interval/rounding.hpp"

namespace riskbound {

/// What computes the bounds: doubles with the C library, or MPFR.
enum class Arithmetic { doubles, mpfr };

/// A closed set of real numbers; possibly empty, possibly unbounded.
template <class End>
class BasicInterval {
  struct Checking {
    static End pos_inf() { return End(infinity); }
    static End neg_inf() { return End(-infinity); }
    static End nan() { return End(std::numeric_limits<double>::quiet_NaN()); }
    static bool is_nan(const End& x) { return !(x <= x); }  // NOLINT(misc-redundant-expression)
    static End empty_lower() { return nan(); }
    static End empty_upper() { return nan(); }
    static bool is_empty(const End& lower, const End& upper) { return !(lower <= upper); }
  };
  using Core =
      boost::numeric::interval<End,
                               boost::numeric::interval_lib::policies<Rounding<End>, Checking>>;

 public:
  using end_type = End;

  BasicInterval() : BasicInterval(0.0) {}
  /// Exactly this double. A decimal such as 0.1 needs `enclose`.
  BasicInterval(double point) : core_(End(point), End(point), true) {}
  /// Empty if `lower` is above `upper`.
  BasicInterval(const End& lower, const End& upper) : core_(lower, upper, true) {}

  static BasicInterval empty() { return {Checking::nan(), Checking::nan()}; }
  static BasicInterval entire() { return {End(-infinity), End(infinity)}; }
  static BasicInterval pi() {
    return {Rounding<End>::pi(Round::down), Rounding<End>::pi(Round::up)};
  }

  [[nodiscard]] const End& lower() const { return core_.lower(); }
  [[nodiscard]] const End& upper() const { return core_.upper(); }
  [[nodiscard]] bool is_empty() const { return !(lower() <= upper()); }
  [[nodiscard]] bool is_point() const { return lower() == upper(); }
  [[nodiscard]] bool is_zero() const { return lower() == End(0) && upper() == End(0); }
  [[nodiscard]] bool is_bounded() const {
    return lower() > End(-infinity) && upper() < End(infinity);
  }
  [[nodiscard]] bool contains(double x) const { return lower() <= End(x) && End(x) <= upper(); }
  [[nodiscard]] bool contains(const BasicInterval& x) const {
    return x.is_empty() || (lower() <= x.lower() && x.upper() <= upper());
  }
  /// Not empty, and all of one strict sign.
  [[nodiscard]] bool excludes_zero() const { return lower() > End(0) || upper() < End(0); }

  friend BasicInterval operator-(const BasicInterval& x) { return {-x.upper(), -x.lower()}; }
  friend BasicInterval operator+(const BasicInterval& x, const BasicInterval& y) {
    return BasicInterval(x.core_ + y.core_);
  }
  friend BasicInterval operator-(const BasicInterval& x, const BasicInterval& y) {
    return BasicInterval(x.core_ - y.core_);
  }
  // One copy of each, with the rounding inlined, is the fastest to run and to compile.
  [[gnu::noinline, gnu::flatten]] friend BasicInterval operator*(const BasicInterval& x,
                                                                 const BasicInterval& y) {
    return BasicInterval(x.core_ * y.core_);
  }
  [[gnu::noinline, gnu::flatten]] friend BasicInterval operator/(const BasicInterval& x,
                                                                 const BasicInterval& y) {
    return BasicInterval(x.core_ / y.core_);
  }
  BasicInterval& operator+=(const BasicInterval& y) { return *this = *this + y; }
  BasicInterval& operator*=(const BasicInterval& y) { return *this = *this * y; }
  friend bool operator==(const BasicInterval& x, const BasicInterval& y) {
    return (x.is_empty() && y.is_empty()) || (x.lower() == y.lower() && x.upper() == y.upper());
  }

  friend BasicInterval hull(const BasicInterval& x, const BasicInterval& y) {
    if (x.is_empty()) return y;
    if (y.is_empty()) return x;
    return {std::min(x.lower(), y.lower()), std::max(x.upper(), y.upper())};
  }
  friend BasicInterval intersect(const BasicInterval& x, const BasicInterval& y) {
    if (x.is_empty() || y.is_empty()) return empty();
    const BasicInterval both(std::max(x.lower(), y.lower()), std::min(x.upper(), y.upper()));
    return both.is_empty() ? empty() : both;
  }
  friend BasicInterval min(const BasicInterval& x, const BasicInterval& y) {
    if (x.is_empty() || y.is_empty()) return empty();
    return {std::min(x.lower(), y.lower()), std::min(x.upper(), y.upper())};
  }
  friend BasicInterval max(const BasicInterval& x, const BasicInterval& y) { return -min(-x, -y); }
  friend BasicInterval abs(const BasicInterval& x) {
    if (x.is_empty() || x.lower() >= End(0)) return x;
    if (x.upper() <= End(0)) return -x;
    return {End(0), std::max(-x.lower(), x.upper())};
  }
  friend BasicInterval square(const BasicInterval& x) { return abs(x) * abs(x); }

 private:
  explicit BasicInterval(const Core& core) : core_(core) {}
  Core core_;
};

using Interval = BasicInterval<double>;

/// Rounded up.
inline double width(const Interval& x) { return Rounding<double>::sub_up(x.upper(), x.lower()); }

/// The largest and the smallest absolute value.
inline double magnitude(const Interval& x) { return abs(x).upper(); }
inline double mignitude(const Interval& x) { return abs(x).lower(); }

/// A finite point inside `x`, near its middle.
inline double midpoint(const Interval& x) {
  const double lower = std::max(x.lower(), -DBL_MAX);
  const double upper = std::min(x.upper(), DBL_MAX);
  return std::min(std::max(lower / 2 + upper / 2, lower), upper);
}

inline Interval plus_minus(double radius) { return {-radius, radius}; }

template <class End>
Interval to_doubles(const BasicInterval<End>& x) {
  return {Rounding<End>::to_double(x.lower(), Round::down),
          Rounding<End>::to_double(x.upper(), Round::up)};
}

/// Exact.
template <class I>
I from_doubles(const Interval& x) {
  return {typename I::end_type(x.lower()), typename I::end_type(x.upper())};
}

}  // namespace riskbound
