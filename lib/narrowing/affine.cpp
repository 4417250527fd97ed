// Affine arithmetic. A value is centre + sum of coefficient x symbol, each symbol in [-1, 1]. Every
// step has one symbol of its own, which takes its approximation and rounding errors. An interval
// runs beside each form, and stands in for it where the form is unbounded or may be undefined.

#include <map>

#include "riskbound/expression/registers.hpp"
#include "riskbound/narrowing/builtin.hpp"
#include "riskbound/narrowing/cells.hpp"

namespace riskbound {
namespace {

constexpr std::size_t most_symbols = 256;

struct AffineForm {
  double centre = 0;
  std::map<std::size_t, double> coefficients;  ///< by the step that made the symbol

  [[nodiscard]] Interval range() const {
    Interval total = centre;
    for (const auto& entry : coefficients) total += plus_minus(std::abs(entry.second));
    return total;
  }
};

using MaybeForm = std::optional<AffineForm>;

/// p x + q y + rest.
MaybeForm combine(double p, const AffineForm& x, double q, const AffineForm& y, Interval rest,
                  std::size_t symbol) {
  std::map<std::size_t, Interval> exact;
  for (const auto& [id, coefficient] : x.coefficients) exact[id] += Interval(p) * coefficient;
  for (const auto& [id, coefficient] : y.coefficients) exact[id] += Interval(q) * coefficient;
  rest += Interval(p) * x.centre + Interval(q) * y.centre;
  AffineForm result;
  for (const auto& [id, coefficient] : exact) {
    const double kept = result.coefficients.size() < most_symbols ? midpoint(coefficient) : 0;
    if (kept != 0) result.coefficients[id] = kept;
    rest += plus_minus(magnitude(coefficient - kept));
  }
  if (!rest.is_bounded() || rest.is_empty()) return std::nullopt;
  result.centre = midpoint(rest);
  if (!rest.is_point()) result.coefficients[symbol] = magnitude(rest - result.centre);
  return result;
}

template <class I>
class AffinePass {
 public:
  AffinePass(std::shared_ptr<const Tape> tape, const Effort& effort)
      : tape_(std::move(tape)), effort_(effort) {}

  Enclosure run(std::span<const Interval> box) {
    Registers<I> registers(*tape_);
    forms_.assign(tape_->steps.size(), std::nullopt);
    for (std::size_t i = 0; i < forms_.size(); ++i) {
      registers.evaluate(i, box, effort_);
      if (!registers[i].defined) continue;
      forms_[i] = form_of(i, registers);
      if (!forms_[i]) forms_[i] = combine(0, {}, 0, {}, to_doubles(registers[i].range), i);
      if (forms_[i])
        registers[i].range = intersect(registers[i].range, from_doubles<I>(forms_[i]->range()));
    }
    return registers.result();
  }

 private:
  static I value_of(const Tape::Step& step, const I& a, const I& b) {
    const Flagged<I> x{a};
    const Flagged<I> y{step.arity == 2 ? b : a};
    return apply<I>(step.op, step.index, {&x, &y, &x, &x}).range;
  }

  /// f(a, b) - p a - q b over the operands' ranges, by the mean-value form on strips of `a`.
  static Interval residual(const Tape::Step& step, const Interval& a, const Interval& b, double p,
                           double q) {
    constexpr int strips = 16;
    Interval total = Interval::empty();
    double from = a.lower();
    for (int k = 1; k <= strips; ++k) {
      const double to =
          k == strips ? a.upper() : std::clamp(a.lower() + width(a) * k / strips, from, a.upper());
      const I x = from_doubles<I>({from, to});
      const I y = step.arity == 2 ? from_doubles<I>(b) : x;
      const I x0 = midpoint(Interval(from, to));
      const I y0 = step.arity == 2 ? I(midpoint(b)) : x0;
      const I value = value_of(step, x, y);
      const auto slopes = local_slopes(step.op, step.index, x, y, value);
      const I centred = value_of(step, x0, y0) - p * x0 - q * y0 + (slopes[0] - p) * (x - x0) +
                        (slopes[1] - q) * (y - y0);
      total = hull(total, to_doubles(intersect(centred, value - p * x - q * y)));
      from = to;
    }
    return total;
  }

  MaybeForm form_of(std::size_t i, Registers<I>& registers) const {
    const Tape::Step& step = tape_->steps[i];
    if (step.arity == 0) return std::nullopt;
    const Interval a = to_doubles(registers[step.operands[0]].range);
    const Interval b = to_doubles(registers[step.operands[1]].range);
    if (is_if(step.op)) {
      const Branch branch = branch_taken(step.op, a, b);
      return branch == Branch::either ? std::nullopt
                                      : forms_[step.operands[branch == Branch::first ? 2 : 3]];
    }
    const MaybeForm& x = forms_[step.operands[0]];
    const MaybeForm& y = forms_[step.operands[1]];
    // In MPFR the step may be defined where, with ends rounded to doubles, it is not.
    if (!x || !y || !a.is_bounded() || !b.is_bounded() || !in_domain(step.op, step.index, a, b))
      return std::nullopt;
    switch (step.op) {
      case Op::add:
        return combine(1, *x, 1, *y, 0, i);
      case Op::subtract:
        return combine(1, *x, -1, *y, 0, i);
      case Op::negate:
        return combine(-1, *x, 0, *y, 0, i);
      case Op::both:
      case Op::guarded:
        return x;
      default:
        break;
    }
    // The slopes of the secants through the middle of the operands' ranges.
    const auto secant = [&](const Interval& along, bool first) {
      const auto at = [&](double t) {
        return apply_plain(step.op, step.index, first ? t : midpoint(a), first ? midpoint(b) : t, 0,
                           0);
      };
      const double slope = (at(along.upper()) - at(along.lower())) / width(along);
      return std::isfinite(slope) ? slope : 0;
    };
    const bool is_product = step.op == Op::multiply;
    const double p = is_product ? midpoint(b) : secant(a, true);
    const double q = is_product ? midpoint(a) : (step.arity == 2 ? secant(b, false) : 0);
    return combine(p, *x, q, *y,
                   is_product ? (a - q) * (b - p) - Interval(p) * q : residual(step, a, b, p, q),
                   i);
  }

  std::shared_ptr<const Tape> tape_;
  Effort effort_;
  std::vector<MaybeForm> forms_;
};

template <class I>
CellEvaluator affine_evaluator(const Expr& value, const Effort& effort) {
  return [pass = AffinePass<I>(std::make_shared<Tape>(value), effort)](auto boxes,
                                                                       auto results) mutable {
    const std::size_t inputs = boxes.size() / results.size();
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i] = pass.run(boxes.subspan(i * inputs, inputs));
  };
}

}  // namespace

Outcome affine(const Problem& problem, const Options& options) {
  Bounds bounds = hull_over_cells(problem, options, [&](const Expr& value) {
    return options.effort.arithmetic == Arithmetic::mpfr
               ? affine_evaluator<MpfrInterval>(value, options.effort)
               : affine_evaluator<Interval>(value, options.effort);
  });
  if (Evaluator(problem.value).is_approximate()) {
    bounds.note = "an integral has no affine form, so it enters as a plain interval";
  }
  return bounds;
}

}  // namespace riskbound
