#include "riskbound/narrowing/bins.hpp"

#include <map>

#include "riskbound/narrowing/refiner.hpp"

namespace riskbound {

bool has_bins(const Problem& problem) {
  return std::ranges::any_of(inputs_of(problem.value),
                             [&](std::size_t i) { return !problem.inputs[i].bins.empty(); });
}

std::optional<std::vector<BinCell>> cells_of_bins(const Problem& problem) {
  constexpr std::size_t most_cells = 4096;
  std::vector<BinCell> cells = {{problem, 1}};
  for (const std::size_t i : inputs_of(problem.value)) {
    const Input& input = problem.inputs[i];
    if (input.bins.empty()) continue;
    if (cells.size() * input.bins.size() > most_cells) return std::nullopt;
    std::vector<BinCell> finer;
    for (const BinCell& cell : cells) {
      for (const Bin& bin : input.bins) {
        if (bin.share == 0) continue;
        finer.push_back({cell.problem, cell.probability * bin.share});
        finer.back().problem.inputs[i] = input.on(bin.lower, bin.upper);
      }
    }
    cells = std::move(finer);
  }
  return cells;
}

std::optional<BinBounds> bound_with_bins(const Problem& problem,
                                         const std::vector<Rational>& limits,
                                         const Options& options) {
  const auto cells = cells_of_bins(problem);
  if (!cells) return std::nullopt;
  BinBounds result;
  result.cells = cells->size();
  std::vector<ExactRange> breaking(limits.size());
  std::map<double, ExactRange> jumps;  // by value: what the lower and the upper distribution gain
  for (std::size_t c = 0; c < cells->size(); ++c) {
    const auto& [cell, probability] = (*cells)[c];
    Options own = options;
    own.effort.deadline =
        options.effort.deadline.share(std::min(1.0, 2.0 / static_cast<double>(cells->size() - c)));
    Refiner refiner(cell, own);
    const Interval range = refiner.converge().range;
    result.expected_value += enclose(probability) * range;
    jumps[range.upper()].lower += probability;
    jumps[range.lower()].upper += probability;
    for (std::size_t k = 0; k < limits.size(); ++k) {
      const Verdict verdict = refiner.judge(limits[k]).verdict;
      if (verdict == Verdict::exceeds) breaking[k].lower += probability;
      if (verdict != Verdict::complies) breaking[k].upper += probability;
    }
  }
  const auto rounded = [](const ExactRange& x) { return hull(enclose(x.lower), enclose(x.upper)); };
  std::ranges::transform(breaking, std::back_inserter(result.chance_of_breaking), rounded);
  ExactRange total;
  for (const auto& [value, jump] : jumps) {
    total = {total.lower + jump.lower, total.upper + jump.upper};
    result.p_box.push_back({value, rounded(total)});
  }
  return result;
}

}  // namespace riskbound
