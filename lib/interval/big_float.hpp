#pragma once
// The MPFR end type. Every operation is correctly rounded, so nothing is assumed of the C library.

#include <mpfr.h>

#include <array>

#include "riskbound/interval/interval.hpp"
#include "riskbound/interval/rational.hpp"

namespace riskbound {

/// A 128-bit MPFR number that keeps its digits inside itself, and so never allocates.
class BigFloat {
 public:
  static constexpr mpfr_prec_t precision = 128;

  BigFloat() : BigFloat(0.0) {}
  explicit BigFloat(double x);
  BigFloat(const Rational& x, Round direction);
  BigFloat(const BigFloat& other) { *this = other; }
  BigFloat& operator=(const BigFloat& other);
  ~BigFloat() = default;

  [[nodiscard]] mpfr_srcptr get() const { return &value_; }
  mpfr_ptr get() { return &value_; }

  friend BigFloat operator-(BigFloat x) {
    mpfr_neg(x.get(), x.get(), MPFR_RNDN);
    return x;
  }
  friend bool operator==(const BigFloat& x, const BigFloat& y) {
    return mpfr_equal_p(x.get(), y.get()) != 0;
  }
  friend bool operator<(const BigFloat& x, const BigFloat& y) {
    return mpfr_less_p(x.get(), y.get()) != 0;
  }
  friend bool operator<=(const BigFloat& x, const BigFloat& y) {
    return mpfr_lessequal_p(x.get(), y.get()) != 0;
  }
  friend bool operator>(const BigFloat& x, const BigFloat& y) { return y < x; }
  friend bool operator>=(const BigFloat& x, const BigFloat& y) { return y <= x; }

 private:
  std::array<mp_limb_t, precision / GMP_NUMB_BITS> limbs_{};
  __mpfr_struct value_{};
};

template <>
struct Rounding<BigFloat> {
  using unprotected_rounding = Rounding;

  static BigFloat add_down(const BigFloat& a, const BigFloat& b);
  static BigFloat add_up(const BigFloat& a, const BigFloat& b);
  static BigFloat sub_down(const BigFloat& a, const BigFloat& b);
  static BigFloat sub_up(const BigFloat& a, const BigFloat& b);
  static BigFloat mul_down(const BigFloat& a, const BigFloat& b);
  static BigFloat mul_up(const BigFloat& a, const BigFloat& b);
  static BigFloat div_down(const BigFloat& a, const BigFloat& b);
  static BigFloat div_up(const BigFloat& a, const BigFloat& b);
  static BigFloat apply(Elementary function, const BigFloat& x, Round direction);
  static BigFloat power(const BigFloat& base, const BigFloat& exponent, Round direction);
  static BigFloat pi(Round direction);
  static double to_double(const BigFloat& x, Round direction);
};

using MpfrInterval = BasicInterval<BigFloat>;

inline MpfrInterval enclose_in_mpfr(const Rational& x) {
  return {BigFloat(x, Round::down), BigFloat(x, Round::up)};
}

}  // namespace riskbound
