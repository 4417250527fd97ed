#include "riskbound/analysis/standing.hpp"

#include <set>

#include "riskbound/analysis/steps.hpp"

namespace riskbound {
namespace {

Interval refined_range_of(const QuantityResult& quantity) {
  return quantity.get<Bounds>("refined")->range;
}

/// A formula may have any name, and so its name says nothing.
bool is_of_model(const Case& loaded, const QuantityResult& quantity) {
  return !loaded.model_name.empty() &&
         std::ranges::count(loaded.formulas, quantity.name,
                            &std::pair<std::string, std::string>::first) == 0;
}

std::pair<const QuantityResult*, std::string> ranked_quantity(const Case& loaded,
                                                              const Assessment& assessment) {
  const QuantityResult* worst = nullptr;
  for (const QuantityResult& quantity : assessment.quantities) {
    if (!is_of_model(loaded, quantity)) continue;
    if (quantity.name == "collective_risk" && quantity.unit.empty())
      return {&quantity, std::string(launch_risk_measure)};
    const bool is_to_a_person =
        quantity.name.starts_with("individual_risk") || quantity.name.starts_with("risk_outside");
    if (is_to_a_person && quantity.unit == "1/yr" &&
        (worst == nullptr || ranks_before(refined_range_of(quantity), refined_range_of(*worst))))
      worst = &quantity;
  }
  if (worst != nullptr) return {worst, std::string(yearly_risk_measure)};
  const QuantityResult& limited = assessment.quantities.front();
  return {&limited, (is_of_model(loaded, limited) ? "The quantity " : "A formula named ") +
                        limited.name + (limited.unit.empty() ? "" : ", in " + limited.unit)};
}

std::optional<std::string> caution_on_limit(const Case& loaded, const QuantityResult& quantity,
                                            const Standing& standing) {
  if (!standing.strictest)
    return "It sets no limit on " + quantity.name + ", so its verdict says nothing of that risk.";
  const Limit& limit = standing.strictest->limit;
  if (standing.measure == yearly_risk_measure && limit.at_most <= usual_building_limit())
    return std::nullopt;
  if (loaded.view && !loaded.view->without_evacuation(quantity.name).empty())
    return "Its limit is looser than the usual 1e-6 a year for a building.";
  if (limit.standard.empty()) return "Its limit is a number of its own, and not a standard's.";
  return std::nullopt;
}

}  // namespace

Verdict worse_of(Verdict a, Verdict b) {
  for (const Verdict verdict : {Verdict::exceeds, Verdict::undecided, Verdict::depends}) {
    if (a == verdict || b == verdict) return verdict;
  }
  return Verdict::complies;
}

bool ranks_before(const Interval& a, const Interval& b) {
  return std::pair(a.upper(), a.lower()) > std::pair(b.upper(), b.lower());
}

std::vector<Placing> placings_of(const std::vector<Interval>& risks) {
  std::vector<double> lowers;
  std::vector<double> uppers;
  for (const Interval& risk : risks) {
    lowers.push_back(risk.lower());
    uppers.push_back(risk.upper());
  }
  std::ranges::sort(lowers);
  std::ranges::reverse(uppers);
  std::vector<Placing> placings(risks.size());
  for (std::size_t i = 0; i < risks.size(); ++i) {
    const auto higher =
        static_cast<std::size_t>(lowers.end() - std::ranges::upper_bound(lowers, risks[i].upper()));
    const auto lower = static_cast<std::size_t>(std::ranges::lower_bound(uppers, risks[i].lower()) -
                                                uppers.begin());
    placings[i] = {i + 1, higher + 1, risks.size() - lower};
  }
  return placings;
}

std::optional<Standing> standing_of(const Case& loaded, const Assessment& assessment) {
  if (assessment.verdicts.empty()) return std::nullopt;
  const auto [quantity, measure] = ranked_quantity(loaded, assessment);
  Standing standing{.simulated = quantity->simulated,
                    .measure = measure,
                    .unit = quantity->unit,
                    .range = refined_range_of(*quantity)};
  std::set<std::string> conditions;
  for (const VerdictResult& result : assessment.verdicts) {
    standing.verdict = worse_of(standing.verdict, result.judgement.verdict);
    standing.simulated = standing.simulated || result.simulated;
    conditions.insert(result.conditions.begin(), result.conditions.end());
    if (result.limit.quantity == quantity->name &&
        (!standing.strictest || result.limit.at_most < standing.strictest->limit.at_most))
      standing.strictest = result;
  }
  standing.conditions = conditions.size();
  if (auto caution = caution_on_limit(loaded, *quantity, standing))
    standing.cautions.push_back(std::move(*caution));
  if (!is_of_model(loaded, *quantity))
    standing.cautions.emplace_back("It rests on formulas of its own, and not on a model.");
  return standing;
}

}  // namespace riskbound
