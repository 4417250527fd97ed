#include "riskbound/expression/range_cache.hpp"

#include "riskbound/expression/tape.hpp"

namespace riskbound {
namespace {

constexpr int deepest_refolded = 50;

template <class I>
Enclosure apply_in(const Expr& node, const ExprMap<Enclosure>& known) {
  std::array<Flagged<I>, 4> x;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Enclosure& operand = known.at(node.operand(i < node->operands.size() ? i : 0));
    x[i] = {from_doubles<I>(operand.range), operand.defined, operand.continuous};
  }
  const Flagged<I> value = apply<I>(node->op, node->index, {x.data(), &x[1], &x[2], &x[3]});
  return {to_doubles(value.range), value.defined, value.continuous};
}

}  // namespace

Enclosure RangeCache::evaluate(const Expr& node) {
  switch (node->op) {
    case Op::constant:
      return {enclose(*node->value)};
    case Op::pi:
      return {Interval::pi()};
    case Op::input:
      return {box_.at(node->index)};
    case Op::external:
      return {
          Interval::entire(),
          std::ranges::all_of(node->operands, [&](const Expr& x) { return known_.at(x).defined; }),
          false};
    default:
      return arithmetic_ == Arithmetic::mpfr ? apply_in<MpfrInterval>(node, known_)
                                             : apply_in<Interval>(node, known_);
  }
}

const Enclosure& RangeCache::of(const Expr& root) {
  if (const auto found = known_.find(root); found != known_.end()) return found->second;
  for (const Expr& node : operands_first(root, [&](const Expr& x) { return known_.contains(x); })) {
    if (known_.contains(node)) continue;
    Enclosure value = evaluate(node);
    if (node->fixed && !value.defined &&
        node->depth < deepest_refolded) {  // as a tape would fold it
      const Flagged<MpfrInterval> precise = enclose_fixed(node);
      value = {to_doubles(precise.range), precise.defined, precise.defined};
    }
    known_.emplace(node, value);
  }
  return known_.at(root);
}

bool RangeCache::is_in_domain(const Expr& node) {
  if (node->operands.empty() || node->operands.size() > 2 || node->op == Op::external) return true;
  return in_domain(node->op, node->index, of(node->operands.front()).range,
                   of(node->operands.back()).range);
}

std::optional<Expr> RangeCache::undefined_operation(const Expr& root) {
  if (of(root).defined) return std::nullopt;
  Expr node = root;
  for (;;) {
    std::vector<Expr> used = node->operands;
    if (is_if(node->op)) {
      const Branch branch = branch_taken(node->op, of(used[0]).range, of(used[1]).range);
      if (branch != Branch::either) used.erase(used.begin() + (branch == Branch::first ? 3 : 2));
    }
    const auto cause = std::ranges::find_if(used, [&](const Expr& x) { return !of(x).defined; });
    if (cause == used.end()) return node;
    node = *cause;
  }
}

}  // namespace riskbound
