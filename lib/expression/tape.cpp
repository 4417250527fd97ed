#include "riskbound/expression/tape.hpp"

namespace riskbound {
namespace {

using FixedValues = ExprMap<Flagged<MpfrInterval>>;

const Flagged<MpfrInterval>& fold_into(FixedValues& known, const Expr& root) {
  for (const Expr& node : operands_first(root, [&](const Expr& x) { return known.contains(x); })) {
    if (known.contains(node)) continue;
    if (node->operands.empty()) {
      known[node] = {node->value ? enclose_in_mpfr(*node->value) : MpfrInterval::pi()};
      continue;
    }
    Operands<Flagged<MpfrInterval>> operands{};
    for (std::size_t i = 0; i < operands.size(); ++i) {
      operands[i] = &known.at(node.operand(i < node->operands.size() ? i : 0));
    }
    known[node] = apply(node->op, node->index, operands);
  }
  return known.at(root);
}

}  // namespace

Flagged<MpfrInterval> enclose_fixed(const Expr& x) {
  if (x->value) return {enclose_in_mpfr(*x->value)};
  FixedValues known;
  return fold_into(known, x);
}

Tape::Tape(const Expr& root) {
  FixedValues known;
  ExprMap<std::uint32_t> place;
  for (const Expr& node : operands_first(root, [](const Expr& x) { return x->fixed; })) {
    Step step{node->op, node->index, {}, 0};
    if (node->fixed) {
      step = {Op::constant, static_cast<int>(constants.size()), {}, 0};
      constants.push_back(node->value ? enclose_fixed(node) : fold_into(known, node));
    } else if (node->op == Op::external) {
      step.index = static_cast<int>(calls.size());
      calls.push_back({node->external, {}});
      for (const Expr& operand : node->operands)
        calls.back().arguments.push_back(place.at(operand));
    } else if (node->op != Op::input) {
      step.arity = static_cast<std::uint8_t>(node->operands.size());
      for (std::size_t i = 0; i < step.operands.size(); ++i) {
        step.operands[i] = place.at(node.operand(i < step.arity ? i : 0));
      }
    }
    place.emplace(node, steps.size());
    steps.push_back(step);
  }
}

}  // namespace riskbound
