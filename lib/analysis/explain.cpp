#include "riskbound/analysis/explain.hpp"

#include "riskbound/analysis/conditions.hpp"
#include "riskbound/analysis/remedies.hpp"
#include "riskbound/analysis/steps.hpp"
#include "riskbound/expression/normal_law.hpp"
#include "riskbound/interval/digits.hpp"

namespace riskbound {
namespace {

std::vector<Influence> influences_on(const Problem& problem, const QuantityResult& result,
                                     const Options& options) {
  const double whole = width(result.get<Bounds>("refined")->range);
  std::vector<Influence> influences;
  for (std::size_t k = 0; k < result.inputs.size() && !options.effort.deadline.passed(); ++k) {
    const Input& input = problem.inputs[result.inputs[k]];
    const auto [lower, upper] = exact_ends_of(input);
    if (lower >= upper) continue;
    Rational middle = (lower + upper) / 2;
    if (!input.exact_lower()->value || !input.exact_upper()->value) {
      const Rational near = (upper - lower) / 100000;
      middle = input.written.si_of(shortest_between(input.written.written_of(middle - near),
                                                    input.written.written_of(middle + near)));
    }
    if (input.law) {
      const Rational median(midpoint(input.law->quantile(Rational(1, 2))));
      middle = std::clamp(rounded_in(input.written, median, 6), lower, upper);
    }
    Problem pinned = problem;
    pinned.inputs[result.inputs[k]] = input.on(middle, middle);
    const Interval range =
        intersect(Refiner(pinned, with_time_share(options, turn_share(k, result.inputs.size())))
                      .converge()
                      .range,
                  result.get<Bounds>("refined")->range);
    if (range.is_empty()) continue;
    influences.push_back({result.inputs[k], range,
                          range.is_bounded() && whole > 0 ? 1 - width(range) / whole : 0, middle});
  }
  std::ranges::stable_sort(influences, std::greater(), &Influence::shrink);
  return influences;
}

void add_needed_evacuation(const Case& loaded, const Options& options, LimitExplanation& result) {
  const Limit& limit = result.verdict.limit;
  const std::string name = loaded.view ? loaded.view->without_evacuation(limit.quantity) : "";
  if (name.empty() || options.effort.deadline.passed()) return;
  const Problem without(loaded.model, name);
  const Interval needed =
      needed_evacuation(limit.at_most, Refiner(without, options).converge().range);
  result.needed_evacuation_probability = needed;
  if (!(needed.upper() <= 1)) return;
  // The digits that matter are those of the share who do not get out.
  for (const auto direction : {std::optional<Round>(), std::optional(Round::down)}) {
    const Rational caught = to_significant(1 - Rational(needed.upper()), 5, direction);
    Problem with(loaded.model, limit.quantity);
    with.value = without.value * caught;
    if (!is_shown_to_comply(with, limit.at_most, loaded.notes, options)) continue;
    result.enough_evacuation_probability = 1 - caught;
    return;
  }
}

}  // namespace

Explanation explain(const Case& loaded, const Selection& selection, const Options& options,
                    const Reload& reload) {
  Selection chosen = selection;
  if (chosen.quantities.empty() && !chosen.all) {
    for (const Limit& limit : loaded.limits) chosen.quantities.push_back(limit.quantity);
    const auto main = loaded.model.find(loaded.view ? loaded.view->main_quantity() : "");
    if (chosen.quantities.empty() && main && main->headline) chosen.quantities = {main->name};
  }
  Options bounds_only = with_time_share(options, 0.3);
  bounds_only.samples = 0;
  Assessment assessment = assess(loaded, chosen, bounds_only);
  Explanation explanation;
  std::ranges::copy_if(assessment.warnings, std::back_inserter(explanation.warnings),
                       [](const std::string& w) { return !w.starts_with("naive"); });

  const std::vector<Quantity> quantities = selected(loaded, chosen);
  const Options widths = with_time_share(options, 0.5);
  bool ran_out = false;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    const Options own = with_time_share(widths, turn_share(i, quantities.size()));
    const QuantityResult& result = assessment.quantities[i];
    const auto& highest = result.get<Bounds>("refined")->highest;
    const Options for_sources = with_time_share(own, 0.7);
    auto sources = find_sources(
        loaded, result.name, highest ? highest->at : middle_of(loaded.model.inputs), for_sources);
    ran_out = ran_out || for_sources.effort.deadline.passed();
    explanation.quantities.push_back(
        {result, influences_on(Problem(loaded.model, quantities[i]), result, own),
         std::move(sources)});
    ran_out = ran_out || own.effort.deadline.passed();
  }
  std::vector<std::string> names;
  std::ranges::transform(quantities, std::back_inserter(names), &Quantity::name);
  const bool seeks_remedies = std::ranges::any_of(assessment.verdicts, [](const VerdictResult& v) {
    return v.judgement.verdict != Verdict::complies;
  });
  explanation.lists =
      find_risk_lists(loaded, names, with_time_share(options, seeks_remedies ? 0.5 : 0.95));
  for (const std::string& warning : explanation.lists.warnings)
    add_warning(explanation.warnings, warning);
  for (std::size_t i = 0; i < assessment.verdicts.size(); ++i) {
    const Options own = with_time_share(options, turn_share(i, assessment.verdicts.size()));
    const VerdictResult& verdict = assessment.verdicts[i];
    LimitExplanation& limit = explanation.limits.emplace_back(LimitExplanation{verdict});
    add_needed_evacuation(loaded, own, limit);
    if (verdict.judgement.verdict != Verdict::complies)
      limit.remedies = find_remedies(loaded, verdict, own, reload);
    ran_out = ran_out || own.effort.deadline.passed();
  }
  if (ran_out)
    explanation.warnings.push_back(
        why_stopped(options.effort.deadline) +
        ": what is shown holds, but ranges may be wide, and inputs, sources and remedies missing; "
        "--time-limit allows more");
  return explanation;
}

}  // namespace riskbound
