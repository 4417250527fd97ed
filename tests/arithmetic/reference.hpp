#pragma once

#include <doctest/doctest.h>
#include <mpfr.h>

#include <random>

#include "riskbound/interval/big_float.hpp"
#include "riskbound/interval/functions.hpp"

namespace riskbound {

/// A plain MPFR number of 300 bits. It shares no code with the intervals under test.
class Reference {
 public:
  explicit Reference(double x = 0) {
    mpfr_init2(value_, 300);
    mpfr_set_d(value_, x, MPFR_RNDN);
  }
  Reference(const Reference&) = delete;
  Reference& operator=(const Reference&) = delete;
  ~Reference() { mpfr_clear(value_); }

  mpfr_ptr get() { return value_; }

 private:
  mpfr_t value_;
};

/// Doubles of every size, small whole numbers, and the edges of the format.
inline double awkward_double(std::mt19937_64& random) {
  const double sign = random() % 2 == 0 ? 1 : -1;
  const double fraction = std::uniform_real_distribution(1.0, 2.0)(random);
  switch (random() % 8) {
    case 0:
      return sign * std::ldexp(fraction, static_cast<int>(random() % 2098) - 1075);
    case 1:
      return sign * static_cast<double>(random() % 9);
    case 2:
      return sign * std::array{0.0,         0x1p-1074, DBL_MIN, DBL_MAX,           1 + 0x1p-52,
                               1 - 0x1p-53, 0x1p-537,  0x1p512, 1.5707963267948966}[random() % 9];
    case 3:
      return sign * std::ldexp(static_cast<double>(random() % (1 << 27)), -20);
    case 4:
      return sign * (fraction - 1) * 40;
    default:
      return sign * std::ldexp(fraction, static_cast<int>(random() % 20) - 10);
  }
}

}  // namespace riskbound
