#include "riskbound/expression/sampler.hpp"

namespace riskbound {
namespace {

/// Whether the result is linear in the external functions, and each of them can draw.
bool mean_survives_draws(const Tape& tape) {
  std::vector<bool> drawn;
  for (const Tape::Step& step : tape.steps) {
    const auto operands = tape.operands_of(step);
    const auto count = std::ranges::count_if(operands, [&](auto place) { return drawn[place]; });
    bool linear =
        count == 0 || step.op == Op::add || step.op == Op::subtract || step.op == Op::negate;
    if (step.op == Op::multiply) linear = count <= 1;
    if (step.op == Op::divide) linear = !drawn[operands[1]];
    if (!linear) return false;
    if (step.op == Op::external && !tape.calls[step.index].function->can_draw()) return false;
    drawn.push_back(count > 0 || step.op == Op::external);
  }
  return true;
}

}  // namespace

Sampler::Sampler(const Expr& root, const Effort& effort)
    : tape_(std::make_shared<Tape>(root)),
      effort_(effort),
      draws_(mean_survives_draws(*tape_)),
      values_(tape_->steps.size() * block_size) {
  for (std::size_t i = 0; i < tape_->steps.size(); ++i) {
    if (tape_->steps[i].op != Op::constant) continue;
    const MpfrInterval& value = tape_->constants[tape_->steps[i].index].range;
    std::fill_n(&values_[i * block_size], block_size, mpfr_get_d(value.lower().get(), MPFR_RNDN));
  }
}

double Sampler::call(const Tape::Call& call, std::size_t lane, Random& random) const {
  const Arguments arguments{&values_[lane], call.arguments, block_size};
  if (draws_) return call.function->draw(arguments, random);
  std::vector<Interval> point;
  for (std::size_t i = 0; i < call.arguments.size(); ++i) {
    if (!std::isfinite(arguments[i])) return std::numeric_limits<double>::quiet_NaN();
    point.emplace_back(arguments[i]);
  }
  return midpoint(call.function->enclose(point, point, effort_).range);
}

std::span<const double> Sampler::evaluate(
    std::span<Random> trials, const std::function<double(std::size_t, const Random&)>& input) {
  for (std::size_t i = 0; i < tape_->steps.size(); ++i) {
    const Tape::Step& step = tape_->steps[i];
    double* result = &values_[i * block_size];
    const double* a = &values_[step.operands[0] * block_size];
    const double* b = &values_[step.operands[1] * block_size];
    const double* c = &values_[step.operands[2] * block_size];
    const double* d = &values_[step.operands[3] * block_size];
    const auto each = [&](auto value) {
      for (std::size_t k = 0; k < trials.size(); ++k) result[k] = value(k);
    };
    switch (step.op) {
      case Op::constant:
        break;
      case Op::input:
        each([&](std::size_t k) { return input(step.index, trials[k]); });
        break;
      case Op::external:
        each([&](std::size_t k) { return call(tape_->calls[step.index], k, trials[k]); });
        break;
      case Op::add:
        each([&](std::size_t k) { return a[k] + b[k]; });
        break;
      case Op::subtract:
        each([&](std::size_t k) { return a[k] - b[k]; });
        break;
      case Op::multiply:
        each([&](std::size_t k) { return a[k] * b[k]; });
        break;
      case Op::divide:  // NaN where b is 0, in a form that needs no branch
        each([&](std::size_t k) {
          return a[k] / (b[k] == 0 ? std::numeric_limits<double>::quiet_NaN() : b[k]);
        });
        break;
      default:
        each([&](std::size_t k) {
          return apply_plain(step.op, step.index, a[k], b[k], c[k], d[k]);
        });
    }
  }
  return std::span(values_).last(block_size).first(trials.size());
}

}  // namespace riskbound
