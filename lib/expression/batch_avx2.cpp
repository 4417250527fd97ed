#include <immintrin.h>
#include <sleef.h>

#include "riskbound/expression/batch_kernel.hpp"

namespace riskbound::batch {
namespace {

using Vector = __m256d;

struct Pair {
  Vector lower;
  Vector upper;
};

constexpr double one_ulp = 0x1p-52;       // times |x|, at least one step away from x
constexpr double sleef_margin = 0x1p-48;  // 16 steps; SLEEF documents 3.5 for these functions

Vector all(double x) { return _mm256_set1_pd(x); }
Vector smaller(Vector a, Vector b) { return _mm256_min_pd(a, b); }
Vector larger(Vector a, Vector b) { return _mm256_max_pd(a, b); }
Vector size_of(Vector x) { return _mm256_andnot_pd(all(-0.0), x); }
bool none_negative(Vector a, Vector b) { return _mm256_movemask_pd(_mm256_or_pd(a, b)) == 0; }

/// `x` where `condition` holds, else NaN.
Vector only_if(Vector condition, Vector x) {
  return _mm256_or_pd(x, _mm256_cmp_pd(condition, all(0), _CMP_EQ_OQ));
}
Vector is_positive(Vector x) { return _mm256_cmp_pd(x, all(0), _CMP_GT_OQ); }

/// Sizes count as at least 2^-970, so that the step also covers an underflow.
Pair outward(Vector lower, Vector upper, double margin = one_ulp) {
  const Vector least = all(0x1p-970);
  return {_mm256_fnmadd_pd(larger(size_of(lower), least), all(margin), lower),
          _mm256_fmadd_pd(larger(size_of(upper), least), all(margin), upper)};
}

Pair hull_outward(Vector p, Vector q, Vector r, Vector s) {
  return outward(smaller(smaller(p, q), smaller(r, s)), larger(larger(p, q), larger(r, s)));
}

Pair product(Pair a, Pair b) {
  if (none_negative(a.lower, b.lower)) return outward(a.lower * b.lower, a.upper * b.upper);
  return hull_outward(a.lower * b.lower, a.lower * b.upper, a.upper * b.lower, a.upper * b.upper);
}

Pair quotient(Pair a, Pair b) {
  const Pair result = none_negative(a.lower, b.lower)
                          ? outward(a.lower / b.upper, a.upper / b.lower)
                          : hull_outward(a.lower / b.lower, a.lower / b.upper, a.upper / b.lower,
                                         a.upper / b.upper);
  return {only_if(is_positive(larger(b.lower, -b.upper)), result.lower), result.upper};
}

Pair absolute(Pair a) {
  return {larger(larger(a.lower, -a.upper), all(0)), larger(-a.lower, a.upper)};
}

Pair squared(Pair a) {
  const Pair size = absolute(a);
  const Pair result = outward(size.lower * size.lower, size.upper * size.upper);
  return {larger(result.lower, all(0)), result.upper};
}

Pair cubed(Pair a) {
  return outward(a.lower * a.lower * a.lower, a.upper * a.upper * a.upper, 4 * one_ulp);
}

/// A NaN in a lane's width, or an infinity, stays in the sum.
template <class Operation>
void each(const Block& a, const Block& b, Block& result, Lanes& irregular, Operation operation) {
  for (int i = 0; i < block_size; i += 4) {
    const Pair value =
        operation(Pair{_mm256_load_pd(a.lower.at + i), _mm256_load_pd(a.upper.at + i)},
                  Pair{_mm256_load_pd(b.lower.at + i), _mm256_load_pd(b.upper.at + i)});
    _mm256_store_pd(result.lower.at + i, value.lower);
    _mm256_store_pd(result.upper.at + i, value.upper);
    _mm256_store_pd(irregular.at + i,
                    _mm256_load_pd(irregular.at + i) + (value.upper - value.lower));
  }
}

}  // namespace

void run_avx2(Kernel kernel, const Block& a, const Block& b, Block& result, Lanes& irregular) {
  const auto binary = [&](auto operation) { each(a, b, result, irregular, operation); };
  const auto unary = [&](auto operation) {
    binary([operation](Pair x, Pair) { return operation(x); });
  };
  const auto rising = [&](auto function) {
    unary(
        [function](Pair x) { return outward(function(x.lower), function(x.upper), sleef_margin); });
  };
  switch (kernel) {
    case Kernel::add:
      return binary([](Pair x, Pair y) { return outward(x.lower + y.lower, x.upper + y.upper); });
    case Kernel::subtract:
      return binary([](Pair x, Pair y) { return outward(x.lower - y.upper, x.upper - y.lower); });
    case Kernel::multiply:
      return binary([](Pair x, Pair y) { return product(x, y); });
    case Kernel::divide:
      return binary([](Pair x, Pair y) { return quotient(x, y); });
    case Kernel::min:
      return binary([](Pair x, Pair y) {
        return Pair{smaller(x.lower, y.lower), smaller(x.upper, y.upper)};
      });
    case Kernel::max:
      return binary([](Pair x, Pair y) {
        return Pair{larger(x.lower, y.lower), larger(x.upper, y.upper)};
      });
    case Kernel::negate:
      return unary([](Pair x) { return Pair{-x.upper, -x.lower}; });
    case Kernel::abs:
      return unary([](Pair x) { return absolute(x); });
    case Kernel::square:
      return unary([](Pair x) { return squared(x); });
    case Kernel::cube:
      return unary([](Pair x) { return cubed(x); });
    case Kernel::sqrt:
      return unary(
          [](Pair x) { return outward(_mm256_sqrt_pd(x.lower), _mm256_sqrt_pd(x.upper)); });
    case Kernel::cbrt:
      return rising([](Vector x) { return Sleef_cbrtd4_u35avx2(x); });
    case Kernel::exp:  // SLEEF returns infinity a little early; such a lane is irregular
      return rising([](Vector x) { return Sleef_expd4_u10avx2(x); });
    case Kernel::log:
      return rising([](Vector x) { return Sleef_logd4_u35avx2(x); });
  }
}

}  // namespace riskbound::batch
