#include "riskbound/expression/dependence.hpp"

namespace riskbound {

Dependence::Dependence(const Tape& tape) {
  constexpr int most_hubs = 32;
  std::vector<int> uses(tape.steps.size());
  for (const Tape::Step& step : tape.steps) {
    for (const std::uint32_t operand : tape.operands_of(step)) ++uses[operand];
  }
  std::vector<bool> is_shared;
  for (std::size_t i = 0; i < uses.size(); ++i)
    is_shared.push_back(uses[i] > 1 && tape.steps[i].op != Op::input);
  std::vector<bool> is_hub = build(tape, is_shared, false);
  int hubs = 0;
  for (std::size_t i = is_hub.size(); i-- > 0;) is_hub[i] = is_hub[i] && ++hubs <= most_hubs;
  build(tape, is_hub, true);
}

std::uint32_t Dependence::find(std::size_t step, std::uint32_t variable) const {
  const auto end = entries.begin() + first_[step + 1];
  const auto found =
      std::partition_point(entries.begin() + first_[step], end,
                           [variable](const Entry& e) { return e.variable < variable; });
  return found != end && found->variable == variable ? found - entries.begin() : 0;
}

std::vector<bool> Dependence::build(const Tape& tape, const std::vector<bool>& is_hub,
                                    bool tracks_hubs) {
  entries.assign(1, Entry{});
  first_.assign(1, 1);
  repeats_.clear();
  std::vector<bool> is_useful(tape.steps.size(), false);
  std::vector<std::uint32_t> variables;
  for (std::uint32_t i = 0; i < tape.steps.size(); ++i) {
    const Tape::Step& step = tape.steps[i];
    variables.clear();
    if (step.op == Op::input) variables.push_back(step.index);
    for (const std::uint32_t operand : tape.operands_of(step)) {
      for (auto k = first_[operand]; k < first_[operand + 1]; ++k)
        variables.push_back(entries[k].variable);
    }
    if (tracks_hubs && is_hub[i]) variables.push_back(first_hub + i);
    std::ranges::sort(variables);
    const auto end = std::unique(variables.begin(), variables.end());
    repeats_.push_back(end != variables.end() || step.op == Op::external);
    for (auto variable = variables.begin(); variable != end; ++variable)
      entries.push_back({*variable, {}});
    first_.push_back(entries.size());

    for (auto k = first_[i]; k < first_[i + 1]; ++k) {
      Entry& entry = entries[k];
      int paths = 0;
      for (std::size_t n = 0; n < step.arity; ++n) {
        const std::uint32_t operand = step.operands[n];
        if ((entry.in_operand[n] = find(operand, entry.variable)) == 0) continue;
        std::uint32_t hub = is_hub[operand] && first_hub + operand != entry.variable
                                ? operand
                                : entries[entry.in_operand[n]].hub;
        while (paths > 0 && hub != entry.hub) {  // back to the last hub that both paths pass
          std::uint32_t& later = hub > entry.hub ? hub : entry.hub;
          later = entries[find(later, entry.variable)].hub;
        }
        entry.hub = hub;
        ++paths;
      }
      if (paths < 2 || entry.hub == 0) continue;
      is_useful[entry.hub] = true;
      entry.along_hub = find(i, first_hub + entry.hub);
      entry.in_hub = find(entry.hub, entry.variable);
    }
  }
  return is_useful;
}

}  // namespace riskbound
