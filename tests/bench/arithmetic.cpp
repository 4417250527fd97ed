// One naive evaluation of cases/explosion-chain.toml, in each kind of number, on one thread.

#include <mpfi.h>
#include <tbb/global_control.h>

#include <numbers>
#include <random>

#include "bench.hpp"
#include "riskbound/expression/tape.hpp"

namespace riskbound::bench {
namespace {

/// The case's formulas, written by hand as a user of doubles would.
double plain_chain(double t, double m0, double x, double u) {
  const double volume = m0 / (723 * (1 - 0.001496 * (t - 288)));
  const double area = 167 + 0.1 * (volume / 45.1) / 2.7 * volume * 20;
  const double m =
      1e-6 * std::sqrt(102.2) * std::pow(10, 6.22 - 1256.7 / (230.4 + t - 273.15)) * area * 3600;
  const double q = std::cbrt(m / (102.2 / (22.4 * (1 + 0.00367 * (t - 273.15))) * 1.3));
  const double percent = 100 * (m / (std::numbers::pi * (7.8 * q) * (7.8 * q) * 0.26 * q)) * 8314 *
                         t / (102.2 * 101325);
  const double energy = 2 * m * 0.1 * 3.6e7 * 2.24 / percent;
  const double r = std::max(0.34, x * std::cbrt(101325 / energy));
  const double w = u / 340 * 6 / 7;
  const double pressure = (u / 340) * (u / 340) * 6 / 7 * (0.83 / r - 0.14 / (r * r)) * 101325;
  const double impulse = w * (1 - 0.4 * w) * (0.06 / r + 0.01 / (r * r) - 0.0025 / (r * r * r)) *
                         std::pow(101325, 2.0 / 3) * std::cbrt(energy) / 340;
  return 5 - 2.44 * std::log(7380 / pressure + 1.3e9 / (pressure * impulse));
}

/// The same tape in MPFI at 53 bits, with its registers and constants made beforehand.
class MpfiTape {
 public:
  explicit MpfiTape(const Expr& root) : tape_(root), registers_(tape_.steps.size() + 1) {
    for (auto& x : registers_) mpfi_init2(&x, 53);
    for (std::size_t i = 0; i < tape_.steps.size(); ++i) {
      if (tape_.steps[i].op == Op::constant)
        set(i, to_doubles(tape_.constants[tape_.steps[i].index].range));
    }
  }
  MpfiTape(const MpfiTape&) = delete;
  MpfiTape& operator=(const MpfiTape&) = delete;
  ~MpfiTape() {
    for (auto& x : registers_) mpfi_clear(&x);
  }

  double upper_over(std::span<const Interval> box) {
    for (std::size_t i = 0; i < tape_.steps.size(); ++i) {
      const Tape::Step& step = tape_.steps[i];
      mpfi_ptr y = &registers_[i];
      mpfi_ptr a = &registers_[step.operands[0]];
      mpfi_ptr b = &registers_[step.operands[1]];
      switch (step.op) {
        case Op::constant:
          break;
        case Op::input:
          set(i, box[step.index]);
          break;
        case Op::add:
          mpfi_add(y, a, b);
          break;
        case Op::subtract:
          mpfi_sub(y, a, b);
          break;
        case Op::multiply:
          mpfi_mul(y, a, b);
          break;
        case Op::divide:
          mpfi_div(y, a, b);
          break;
        case Op::cbrt:
          mpfi_cbrt(y, a);
          break;
        case Op::log:
          mpfi_log(y, a);
          break;
        case Op::power:
          mpfr_exp10(&y->left, &b->left, MPFR_RNDD);  // the chain's only such power is of 10
          mpfr_exp10(&y->right, &b->right, MPFR_RNDU);
          break;
        case Op::whole_power:
          mpfi_sqr(y, a);
          if (step.index == 3) mpfi_mul(y, y, a);
          break;
        case Op::max:
          mpfr_max(&y->left, &a->left, &b->left, MPFR_RNDD);
          mpfr_max(&y->right, &a->right, &b->right, MPFR_RNDU);
          break;
        default:
          throw std::logic_error("the chain has an operation that this benchmark lacks");
      }
    }
    return mpfr_get_d(&registers_[tape_.steps.size() - 1].right, MPFR_RNDU);
  }

 private:
  void set(std::size_t i, const Interval& x) {
    mpfi_interv_d(&registers_[i], x.lower(), x.upper());
  }

  Tape tape_;
  std::vector<__mpfi_struct> registers_;
};

}  // namespace

void arithmetic() {
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  const Case chain = load_case(shipped("explosion-chain.toml"));
  const Problem problem(chain.model, "probit");
  constexpr std::size_t count = 4096;
  Box boxes;  // each a hundredth of every range, at random
  std::mt19937 random(1);
  while (boxes.size() < 4 * count) {
    const Interval range = problem.inputs[boxes.size() % 4].range();
    const double lower =
        range.lower() + width(range) * std::uniform_real_distribution(0.0, 0.99)(random);
    boxes.emplace_back(lower, lower + width(range) / 100);
  }
  const auto for_each_box = [&](int runs, const auto& evaluate) {
    return best_seconds(runs,
                        [&] {
                          for (std::size_t i = 0; i < count; ++i)
                            keep(evaluate(std::span(boxes).subspan(4 * i, 4)));
                        }) /
           count;
  };
  const auto plain_at = [](auto box) {
    return plain_chain(box[0].lower(), box[1].lower(), box[2].lower(), box[3].lower());
  };
  const double plain = for_each_box(300, plain_at);
  const auto show = [plain](const char* what, double seconds) {
    report(what, fmt::format("{:.0f} ns, {:.1f} x plain", seconds * 1e9, seconds / plain));
  };

  Evaluator evaluator(problem.value);
  Evaluator precise(problem.value, {Arithmetic::mpfr});
  MpfiTape mpfi(problem.value);
  std::vector<Enclosure> results(count);
  show("plain `double`", plain);
  show("riskbound, in batches",
       best_seconds(300, [&] { evaluator.over_each(boxes, results); }) / count);
  show("riskbound, one box at a time",
       for_each_box(20, [&](auto box) { return evaluator.over(box).range.upper(); }));
  show("MPFI, 53 bits", for_each_box(5, [&](auto box) { return mpfi.upper_over(box); }));
  show("Boost with MPFR, 128 bits",
       for_each_box(3, [&](auto box) { return precise.over(box).range.upper(); }));
  if (!results[0].range.contains(plain_at(boxes)) ||
      std::abs(mpfi.upper_over(boxes) - results[0].range.upper()) > 1e-9) {
    throw std::logic_error("the kinds of number disagree");
  }

  Options options;
  options.tolerance = 1e-6;
  Bounds bounds;
  const double seconds =
      best_seconds(50, [&] { bounds = std::get<Bounds>(run_method("refined", problem, options)); });
  report("both ends to 1e-6, rewriting included",
         fmt::format("{}, {} evaluations, {:.2f} ms, {:.0f} x plain", name_of(bounds.stop),
                     bounds.evaluations, seconds * 1e3, seconds / plain));
}

}  // namespace riskbound::bench
