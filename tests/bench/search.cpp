#include <tbb/global_control.h>

#include "bench.hpp"

namespace riskbound::bench {
namespace {

std::pair<Bounds, double> refine_with(std::size_t threads, int runs, const Case& loaded,
                                      double tolerance) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  Options options;
  options.tolerance = tolerance;
  Bounds bounds;
  const double seconds = best_seconds(runs, [&] {
    bounds = std::get<Bounds>(run_method("refined", Problem(loaded.model, "value"), options));
  });
  return {bounds, seconds};
}

}  // namespace

void search() {
  // Every input is used twice and coupled to its neighbour, and three have a peak inside their
  // range.
  std::string product = "1";
  std::vector<std::string> inputs;
  for (int i = 0; i < 30; ++i) {
    product += i % 10 == 0 ? fmt::format(" * x{0} * exp(-x{0} / 1.4)", i)
                           : fmt::format(" * x{0} / (2 + x{0} + 0.1 * x{1})", i, i - 1);
    inputs.push_back(fmt::format("x{}=[1, 2]", i));
  }
  const auto [wide, wide_seconds] =
      refine_with(1, 3, formula_case("normal_cdf(0.2 * log(" + product + "))", inputs), 1e-4);
  report("30 inputs, nearly monotone, one thread",
         fmt::format("{}, {} evaluations, {:.3f} s", name_of(wide.stop), wide.evaluations,
                     wide_seconds));

  const Case hard = formula_case(
      "sin(a*b) * cos(c*d) + sin(b*c + e) * cos(a*f) + sin(d*e - a) * sin(f*g) + cos(g*b) + 0.1 * "
      "(a*c - b*d)",
      {"a=[0,5]", "b=[0,5]", "c=[0,5]", "d=[0,5]", "e=[0,5]", "f=[0,5]", "g=[0,5]"});
  const auto [one, one_seconds] = refine_with(1, 3, hard, 1e-6);
  const auto [two, two_seconds] = refine_with(2, 3, hard, 1e-6);
  report("a hard case of 7 inputs, one thread and two",
         fmt::format("{} evaluations, {:.2f} s and {:.2f} s, {:.2f} x, {} bounds", one.evaluations,
                     one_seconds, two_seconds, one_seconds / two_seconds,
                     one.range == two.range ? "the same" : "DIFFERENT"));
}

}  // namespace riskbound::bench
