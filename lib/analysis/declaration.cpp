#include "riskbound/analysis/declaration.hpp"

#include "riskbound/analysis/steps.hpp"

namespace riskbound {
namespace {

constexpr const char* risk_to_one = "individual_risk";

Declaration::Finding finding_of(const std::vector<VerdictResult>& verdicts) {
  using Finding = Declaration::Finding;
  const auto count = [&](Verdict wanted) {
    return std::ranges::count_if(verdicts, [&](const VerdictResult& verdict) {
      return verdict.judgement.verdict == wanted;
    });
  };
  const std::vector<Rational> limits = limits_on(risk_to_one, verdicts);
  if (count(Verdict::exceeds) > 0) return Finding::broken;
  if (limits.empty()) return Finding::no_limit;
  if (count(Verdict::complies) < std::ssize(verdicts)) return Finding::not_shown;
  if (std::ranges::min(limits) > usual_building_limit()) return Finding::loose_limit;
  return std::ranges::any_of(verdicts, &VerdictResult::simulated) ? Finding::met_in_simulation
                                                                  : Finding::met;
}

QuantityResult assessed_risk(const Case& loaded, const Assessment& assessment, Options options) {
  const auto known = std::ranges::find(assessment.quantities, risk_to_one, &QuantityResult::name);
  if (known != assessment.quantities.end()) return *known;
  Case unlimited = loaded;
  unlimited.limits.clear();
  options.samples = 0;
  return assess(unlimited, {{risk_to_one}}, options).quantities.front();
}

Interval refined_range(const Model& model, const Expr& value, const Options& options) {
  Options own = with_time_share(options, 0.1);
  own.progress = nullptr;
  return Refiner(Problem(model, Quantity{"a value of the declaration", value}), own)
      .converge()
      .range;
}

/// Of a large crowd, one moment for each half of a percent.
std::vector<PeopleOut::Moment> moments_of(const std::vector<double>& out_times,
                                          const PeopleOut& clock) {
  constexpr std::size_t most_moments = 200;
  const std::size_t count = std::min(out_times.size(), most_moments);
  std::vector<PeopleOut::Moment> moments;
  moments.reserve(count);
  for (std::size_t k = 1; k <= count; ++k) {
    const std::size_t people = (k * out_times.size() + count - 1) / count;
    moments.push_back(
        {static_cast<int>(people), clock.start + clock.slowness * Interval(out_times[people - 1])});
  }
  return moments;
}

PeopleOut people_out_of(const Model& model, const EvacuationTimes& times, const Options& options) {
  PeopleOut out{refined_range(model, times.start, options),
                refined_range(model, times.last_out, options)};
  if (times.allowed) out.allowed = refined_range(model, *times.allowed, options);
  if (!times.drill) return out;
  out.slowness = refined_range(model, times.drill->slowness, options);
  out.curve = moments_of(times.drill->out_times, out);
  out.slower_curve = moments_of(times.drill->slower_out_times, out);
  return out;
}

}  // namespace

std::optional<Declaration> compile_declaration(const Case& loaded, const Assessment& assessment,
                                               const Reload& reload, const Options& options) {
  const Model& model = loaded.model;
  const auto premises =
      loaded.view ? loaded.view->premises(model, options.effort.deadline.share(0.5)) : nullptr;
  if (!premises) return std::nullopt;
  Declaration declaration{premises, finding_of(assessment.verdicts),
                          assessed_risk(loaded, assessment, with_time_share(options, 0.3)),
                          usual_building_limit()};
  for (const Rational& limit : limits_on(risk_to_one, assessment.verdicts))
    declaration.limit = std::min(declaration.limit, limit);
  const Problem evacuation(model, "evacuation_probability");
  declaration.evacuation = refined_range(model, evacuation.value, options);
  declaration.is_evacuation_simulated = result_for(evacuation).simulated;
  const Expr unescaped = model.quantity(loaded.view->without_evacuation(risk_to_one)).value;
  declaration.needed =
      needed_evacuation(declaration.limit, refined_range(model, unescaped, options));
  if (premises->times) declaration.people_out = people_out_of(model, *premises->times, options);
  if (const auto occupants = model.find("occupants")) {
    declaration.people = refined_range(model, occupants->value, options);
    declaration.band = find_needed_band(loaded, *premises, *declaration.people, declaration.limit,
                                        reload, options);
  } else {
    declaration.band.why_none =
        "the case gives no occupants, and its frequency of fires is for the whole building";
  }
  return declaration;
}

}  // namespace riskbound
