#include "riskbound/expression/slope_pass.hpp"

namespace riskbound {
namespace {

/// share x + (1 - share) y. It is linear in the share, so its ends lie at the share's.
template <class I>
I blend(const I& share, const I& x, const I& y) {
  if (y.is_zero()) return share * x;
  if (x.is_zero()) return (1 - share) * y;
  if (!share.is_bounded()) return I::entire();
  const I low(share.lower(), share.lower());
  const I high(share.upper(), share.upper());
  return hull(low * x + (1 - low) * y, high * x + (1 - high) * y);
}

/// How the slope of log |value| follows from the operands' slopes.
template <class I>
struct RelativeRule {
  enum class Kind { none, linear, blended, either, exponential } kind = Kind::none;
  I first;
  I second;
};

template <class I>
RelativeRule<I> relative_rule(Op op, int index, const I& a, const I& b) {
  using Kind = typename RelativeRule<I>::Kind;
  const typename I::end_type zero(0);
  if (op == Op::exp) return {Kind::exponential, 0, 0};
  if (op == Op::power && a.lower() > zero) return {Kind::exponential, b, log(a)};
  if (!a.excludes_zero() || !b.excludes_zero()) return {};
  switch (op) {
    case Op::multiply: return {Kind::linear, 1, 1};
    case Op::divide: return {Kind::linear, 1, -1};
    case Op::negate:
    case Op::abs: return {Kind::linear, 1, 0};
    case Op::whole_power: return {Kind::linear, index, 0};
    case Op::sqrt: return {Kind::linear, 0.5, 0};
    case Op::cbrt: return {Kind::linear, I(1) / 3, 0};
    case Op::add: return {Kind::blended, 1 / (1 + b / a), 0};
    case Op::subtract: return {Kind::blended, 1 / (1 - b / a), 0};
    case Op::min:
    case Op::max: return {(a.lower() > zero) == (b.lower() > zero) ? Kind::either : Kind::none, 0, 0};
    default: return {};
  }
}

/// weight x slope, skipping the work for the usual weights.
template <class I>
I scaled(const I& weight, const I& slope) {
  if (slope.is_zero() || weight.is_zero()) return 0;
  return weight == I(1) ? slope : weight * slope;
}

}  // namespace

template <class I>
SlopePass<I>::SlopePass(const Tape& tape) : tape_(tape), range_(tape), centre_(tape), entries_(1) {
  std::vector<std::uint32_t> inputs;
  for (const Tape::Step& step : tape.steps) {
    first_entry_.push_back(entries_.size());
    inputs.clear();
    if (step.op == Op::input) inputs.push_back(step.index);
    for (const std::uint32_t operand : tape.operands_of(step)) {
      for (auto k = first_entry_[operand]; k < first_entry_[operand + 1]; ++k) {
        inputs.push_back(entries_[k].input);
      }
    }
    std::sort(inputs.begin(), inputs.end());
    const auto end = std::unique(inputs.begin(), inputs.end());
    repeats_input_.push_back(end != inputs.end() || step.op == Op::external);
    for (auto input = inputs.begin(); input != end; ++input) {
      Entry entry{*input, {}};
      for (std::size_t k = 0; k < step.arity; ++k) entry.in_operand[k] = find(step.operands[k], *input);
      entries_.push_back(entry);
    }
  }
  first_entry_.push_back(entries_.size());
  slopes_.resize(entries_.size());
}

template <class I>
std::uint32_t SlopePass<I>::find(std::size_t step, std::uint32_t input) const {
  const auto end = entries_.begin() + first_entry_[step + 1];
  const auto found = std::partition_point(entries_.begin() + first_entry_[step], end,
                                          [input](const Entry& e) { return e.input < input; });
  return found != end && found->input == input ? found - entries_.begin() : 0;
}

template <class I>
void SlopePass<I>::mark_domain(std::size_t step) {
  for (auto k = first_entry_[step]; k < first_entry_[step + 1]; ++k) {
    bounds_domain_[entries_[k].input] = 1;
  }
}

template <class I>
void SlopePass<I>::arithmetic(std::size_t i) {
  using Kind = typename RelativeRule<I>::Kind;
  const Tape::Step& step = tape_.steps[i];
  const I& a = range_[step.operands[0]].range;
  const I& b = range_[step.operands[1]].range;
  const I& value = range_[i].range;
  const auto local = local_slopes(step.op, step.index, a, b, value);
  const bool inside = in_domain(step.op, step.index, a, b);
  if (!inside) {
    if (step.op != Op::divide) mark_domain(step.operands[0]);
    mark_domain(step.operands[1]);
  }
  const bool signed_value = value.excludes_zero();
  const bool is_clamp = step.op == Op::min || step.op == Op::max;
  const bool undecided = is_clamp && !local[0].is_point();
  auto rule = signed_value && inside ? relative_rule(step.op, step.index, a, b) : RelativeRule<I>{};
  if (rule.kind == Kind::either && !undecided) rule = {Kind::linear, local[0], local[1]};
  for (auto k = first_entry_[i]; k < first_entry_[i + 1]; ++k) {
    if (!varies_[entries_[k].input]) continue;
    const Slope& x = slopes_[entries_[k].in_operand[0]];
    const Slope& y = slopes_[entries_[k].in_operand[1]];
    I plain = undecided ? hull(x.plain, y.plain) : scaled(local[0], x.plain) + scaled(local[1], y.plain);
    I relative = I::entire();
    if (step.op == Op::both) {
      plain = intersect(x.plain, y.plain);
      if (plain.is_empty()) plain = I::entire();  // the forms differ only outside their domain
      relative = intersect(a.excludes_zero() ? x.relative : relative,
                           b.excludes_zero() ? y.relative : relative);
    } else if (step.op == Op::log && inside) {
      plain = intersect(plain, x.relative);
    } else if (step.op == Op::guarded && signed_value) {
      relative = x.relative;
    } else if (rule.kind == Kind::linear) {
      relative = scaled(rule.first, x.relative) + scaled(rule.second, y.relative);
    } else if (rule.kind == Kind::blended) {
      relative = blend(rule.first, x.relative, y.relative);
    } else if (rule.kind == Kind::either) {
      relative = hull(x.relative, y.relative);
    } else if (rule.kind == Kind::exponential) {
      relative = step.op == Op::exp ? x.plain : scaled(rule.first, x.relative) + scaled(rule.second, y.plain);
    }
    slopes_[k] = {plain, relative};
  }
}

template <class I>
void SlopePass<I>::choice(std::size_t i) {
  const Tape::Step& step = tape_.steps[i];
  const Flagged<I>& then = range_[step.operands[2]];
  const Flagged<I>& otherwise = range_[step.operands[3]];
  const Branch branch =
      branch_taken(step.op, range_[step.operands[0]].range, range_[step.operands[1]].range);
  const bool both_defined = then.defined && otherwise.defined;
  if (branch == Branch::either && !both_defined) {
    mark_domain(step.operands[0]);
    mark_domain(step.operands[1]);
  }
  // A jump is an unbounded slope, and has a sign if the test is monotone and the branches ordered.
  const I jump = both_defined ? abs(I::entire()) * (then.range - otherwise.range) : I::entire();
  for (auto k = first_entry_[i]; k < first_entry_[i + 1]; ++k) {
    if (!varies_[entries_[k].input]) continue;
    const auto& at = entries_[k].in_operand;
    if (branch == Branch::either) {
      const I towards_then = slopes_[at[1]].plain - slopes_[at[0]].plain;
      slopes_[k] = {hull(slopes_[at[2]].plain, slopes_[at[3]].plain) + jump * towards_then, I::entire()};
    } else {
      slopes_[k] = slopes_[at[branch == Branch::first ? 2 : 3]];
    }
  }
}

template <class I>
void SlopePass<I>::call(std::size_t i, const Effort& effort) {
  const Tape::Call& call = tape_.calls[tape_.steps[i].index];
  const auto box = range_.arguments(i);
  auto centre = centre_.arguments(i);
  External::Result result{Interval::empty(), Interval::empty(), {}};
  if (box) {
    for (std::size_t j = 0; centre && j < box->size(); ++j) {
      (*centre)[j] = intersect((*centre)[j], (*box)[j]);
      if ((*centre)[j].is_empty()) centre.reset();
    }
    result = call.function->enclose(*box, centre ? *centre : *box, effort);
  }
  range_.set_call(i, result.range);
  centre_.set_call(i, centre ? result.at_centre : Interval::empty());
  for (auto k = first_entry_[i]; k < first_entry_[i + 1]; ++k) {
    if (!varies_[entries_[k].input]) continue;
    I plain = 0;
    for (std::size_t j = 0; box && j < call.arguments.size(); ++j) {
      const I& inner = slopes_[find(call.arguments[j], entries_[k].input)].plain;
      if (inner.is_zero()) continue;
      const bool known = centre && !((*centre)[j] == (*box)[j]);
      plain += (known ? from_doubles<I>(result.slopes[j]) : I::entire()) * inner;
    }
    slopes_[k] = {plain, I::entire()};
  }
}

/// Lets the step's two kinds of slope, and then its range, narrow one another.
template <class I>
void SlopePass<I>::finish(std::size_t i) {
  Flagged<I>& value = range_[i];
  const bool was_signed = value.range.excludes_zero();
  const bool narrows = repeats_input_[i] && value.defined && centre_[i].defined;
  I mean_value = centre_[i].range;
  for (auto k = first_entry_[i]; k < first_entry_[i + 1]; ++k) {
    const std::uint32_t input = entries_[k].input;
    if (!varies_[input]) continue;
    Slope& slope = slopes_[k];
    if (!was_signed) slope.relative = I::entire();
    if (was_signed && !slope.plain.is_zero()) {
      slope.plain = intersect(slope.plain, slope.relative * value.range);
    }
    if (slope.plain.is_empty()) slope = {I::entire(), I::entire()};
    if (narrows) mean_value += slope.plain * offset_[input];
  }
  if (narrows) value.range = intersect(value.range, mean_value);
  if (!value.range.excludes_zero()) return;
  const I reciprocal = 1 / value.range;
  for (auto k = first_entry_[i]; k < first_entry_[i + 1]; ++k) {
    if (!varies_[entries_[k].input]) continue;
    Slope& slope = slopes_[k];
    slope.relative = intersect(slope.relative, scaled(reciprocal, slope.plain));
    if (slope.relative.is_empty()) slope.relative = I::entire();
  }
}

template <class I>
const Slopes& SlopePass<I>::run(std::span<const Interval> box, std::span<const Interval> centre,
                                const Effort& effort) {
  offset_.resize(box.size());
  varies_.resize(box.size());
  bounds_domain_.assign(box.size(), 0);
  for (std::size_t j = 0; j < box.size(); ++j) {
    varies_[j] = box[j] == centre[j] ? 0 : 1;
    offset_[j] = from_doubles<I>(box[j]) - from_doubles<I>(centre[j]);
  }
  for (std::size_t i = 0; i < tape_.steps.size(); ++i) {
    const Op op = tape_.steps[i].op;
    if (op == Op::constant) continue;
    if (op == Op::external) {
      call(i, effort);
    } else {
      range_.evaluate(i, box, effort);
      centre_.evaluate(i, centre, effort);
      if (op == Op::input) {
        slopes_[first_entry_[i]] = {1, I::entire()};
      } else if (is_if(op)) {
        choice(i);
      } else {
        arithmetic(i);
      }
    }
    finish(i);
  }
  result_.over_box = range_.result();
  result_.at_centre = centre_.result();
  result_.along.assign(box.size(), 0);
  for (auto k = first_entry_[tape_.steps.size() - 1]; k < first_entry_.back(); ++k) {
    const std::uint32_t input = entries_[k].input;
    if (!varies_[input]) continue;
    const bool unknown = !result_.over_box.defined && bounds_domain_[input];
    result_.along[input] = unknown ? Interval::entire() : to_doubles(slopes_[k].plain);
  }
  return result_;
}

template class SlopePass<Interval>;
template class SlopePass<MpfrInterval>;

}  // namespace riskbound
