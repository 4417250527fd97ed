#include "riskbound/analysis/standing.hpp"

#include <set>

#include "riskbound/analysis/steps.hpp"
#include "riskbound/cases/own_formula.hpp"

namespace riskbound {
namespace {

Interval refined_range_of(const QuantityResult& quantity) {
  return quantity.get<Bounds>("refined")->range;
}

/// A formula may have any name, and so its name says nothing.
bool is_of_model(const Case& loaded, const std::string& quantity) {
  return !loaded.model_name.empty() && !is_own_formula(loaded, quantity);
}

/// Null unless it was assessed, and is the model's own.
const QuantityResult* model_result(const Case& loaded, const Assessment& assessment,
                                   const std::string& name) {
  const auto found = std::ranges::find(assessment.quantities, name, &QuantityResult::name);
  return found != assessment.quantities.end() && is_of_model(loaded, name) ? &*found : nullptr;
}

/// A limit by which the public is usually protected.
struct UsualLimit {
  std::string quantity;
  Rational at_most;
  std::string words;
};

/// The owner chooses the limits, and may name any standard for any quantity. So this asks only
/// whether a case that meets its limits is thereby shown to meet the usual one.
std::optional<std::string> caution_on(const UsualLimit& usual, const Case& loaded,
                                      const Assessment& assessment) {
  const std::string stem = usual.quantity.substr(0, usual.quantity.find('['));
  bool is_limited = false;
  for (const Limit& limit : loaded.limits) {
    if (!is_of_model(loaded, limit.quantity)) continue;
    const bool is_whole = limit.quantity == usual.quantity || limit.quantity == stem;
    if (is_whole && limit.at_most <= usual.at_most) return std::nullopt;
    is_limited = is_limited || is_whole || limit.quantity.starts_with(stem + "[");
  }
  if (!is_limited) return "It sets no limit on " + stem + ", so its verdict says nothing of that.";
  const QuantityResult* result = model_result(loaded, assessment, usual.quantity);
  const bool is_barred =
      std::ranges::any_of(loaded.notes.conditions, [&](const Condition& condition) {
        return condition.bears_on(usual.quantity) &&
               (condition.bars_compliance || !condition.shortfalls.empty());
      });
  if (result != nullptr && !is_barred && refined_range_of(*result).is_bounded() &&
      Rational(refined_range_of(*result).upper()) <= usual.at_most)
    return std::nullopt;
  return "Its limits do not keep " + usual.quantity + " within the usual " + usual.words + ".";
}

/// That of the public, where the model tells them from the staff.
UsualLimit usual_launch_limit(const Case& loaded, const std::string& total,
                              const std::string& at_most) {
  const std::string own = total + "[public]";
  return {loaded.model.find(own) ? own : total, decimal(at_most), at_most + " for the public"};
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
  Standing standing;
  std::vector<UsualLimit> usual_limits;
  const QuantityResult* ranked = model_result(loaded, assessment, "individual_risk");
  if (ranked != nullptr && ranked->unit == "1/yr") {
    standing.measure = yearly_risk_measure;
    usual_limits = {{ranked->name, usual_building_limit(), "1e-6 a year"}};
  } else if ((ranked = model_result(loaded, assessment, "collective_risk")) != nullptr) {
    standing.measure = launch_risk_measure;
    usual_limits = {usual_launch_limit(loaded, "collective_risk", "1e-4"),
                    usual_launch_limit(loaded, "individual_risk", "1e-6")};
  } else {
    ranked = &assessment.quantities.front();
    const bool is_formula = !is_of_model(loaded, ranked->name);
    standing.measure = (is_formula ? "A formula named " : "The quantity ") + ranked->name +
                       (ranked->unit.empty() ? "" : ", in " + ranked->unit);
    standing.cautions = {is_formula ? "It rests on a formula of its own, and not on a model's risk."
                                    : "It has no risk to people by which to judge it."};
  }
  for (const UsualLimit& usual : usual_limits) {
    if (auto caution = caution_on(usual, loaded, assessment))
      standing.cautions.push_back(std::move(*caution));
  }
  standing.unit = ranked->unit;
  standing.range = refined_range_of(*ranked);
  standing.simulated = ranked->simulated;
  std::set<std::string> conditions;
  for (const VerdictResult& result : assessment.verdicts) {
    const Verdict worst = worse_of(standing.verdict, result.judgement.verdict);
    if (std::exchange(standing.verdict, worst) != worst)
      standing.decided_by = result.limit.quantity;
    standing.simulated = standing.simulated || result.simulated;
    conditions.insert(result.conditions.begin(), result.conditions.end());
    if (result.limit.quantity == ranked->name &&
        (!standing.strictest || result.limit.at_most < standing.strictest->limit.at_most))
      standing.strictest = result;
  }
  if (standing.decided_by == ranked->name) standing.decided_by.clear();
  standing.conditions = conditions.size();
  return standing;
}

}  // namespace riskbound
