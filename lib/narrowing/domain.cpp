#include "riskbound/narrowing/domain.hpp"

#include <deque>

#include "riskbound/expression/range_cache.hpp"

namespace riskbound {
namespace {

std::string describe_operation(const Expr& value, const Box& box, Arithmetic arithmetic) {
  const auto node = RangeCache(box, arithmetic).undefined_operation(value);
  switch (node ? (*node)->op : Op::constant) {
    case Op::divide:
      return "division (/) by zero";
    case Op::whole_power:
      return "a negative power (^) of zero";
    case Op::power:
      return "a fractional power (^) of a negative number, or a negative power of zero";
    case Op::sqrt:
      return "sqrt of a negative number";
    case Op::log:
      return "log of a number that is not positive";
    case Op::log10:
      return "log10 of a number that is not positive";
    case Op::tan:
      return "tan at a pole";
    default:
      return "an operation outside its domain";
  }
}

}  // namespace

std::vector<ExactRange> exact_box(const std::vector<Input>& inputs, const Box& box) {
  std::vector<ExactRange> exact;
  for (std::size_t i = 0; i < box.size(); ++i) {
    ExactRange side{Rational(box[i].lower()), Rational(box[i].upper())};
    const auto& lower = inputs[i].exact_lower()->value;
    const auto& upper = inputs[i].exact_upper()->value;
    if (lower) side.lower = std::max(side.lower, *lower);
    if (upper) side.upper = std::min(side.upper, *upper);
    exact.push_back(side);
  }
  return exact;
}

Domain find_domain(const Problem& problem, const Expr& rewritten, const Effort& effort) {
  const Box whole = box_of(problem.inputs);
  RangeCache ranges(whole, effort.arithmetic);
  if (ranges.of(rewritten).defined || ranges.of(problem.value).defined) return {};
  const auto is_exactly_defined = [&](const Box& box) {
    const auto exact = exact_box(problem.inputs, box);
    return exact_range(rewritten, exact) || exact_range(problem.value, exact);
  };
  if (is_exactly_defined(whole)) return {};

  Evaluator evaluator(rewritten, effort);
  const int most_boxes = evaluator.is_approximate() ? 200 : 20000;
  const std::vector<std::size_t> used = inputs_of(rewritten);
  std::deque<Box> open = {whole};
  Domain domain;
  const auto give_up = [&](Domain::Kind kind, const Box& box) {
    return Domain{kind, describe_operation(problem.value, box, effort.arithmetic)};
  };
  for (int count = 0; !open.empty(); ++count) {
    Box box = std::move(open.front());
    open.pop_front();
    if (count >= most_boxes || (count > 0 && effort.deadline.passed()))
      return give_up(Domain::Kind::unknown, box);
    Box centre = box;
    for (std::size_t i = 0; i < box.size(); ++i) {
      centre[i] = intersect(box[i], problem.inputs[i].point_near(midpoint(box[i])));
    }
    const Slopes& slopes = evaluator.with_slopes(box, centre);
    if (slopes.over_box.defined) continue;
    if (slopes.at_centre.range.is_empty()) return give_up(Domain::Kind::not_everywhere, centre);
    std::optional<std::size_t> widest;
    double widest_share = 1e-12;
    for (const std::size_t i : used) {
      const double share = width(box[i] * 0.5) / width(problem.inputs[i].range() * 0.5);
      if (share > widest_share && !slopes.along[i].is_bounded() && centre[i].is_point()) {
        widest = i;
        widest_share = share;
      }
    }
    if (!widest) {
      if (domain.kind == Domain::Kind::everywhere && !is_exactly_defined(box))
        domain = give_up(Domain::Kind::unknown, box);
      continue;
    }
    const Interval side = box[*widest];
    box[*widest] = {side.lower(), centre[*widest].upper()};
    open.push_back(box);
    box[*widest] = {centre[*widest].lower(), side.upper()};
    open.push_back(box);
  }
  return domain;
}

}  // namespace riskbound
