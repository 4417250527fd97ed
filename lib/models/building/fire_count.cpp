#include "riskbound/models/building/fire_count.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/parallel_for.h>

#include <set>

#include "riskbound/expression/distribution.hpp"
#include "riskbound/expression/random.hpp"
#include "riskbound/models/building/blocking.hpp"
#include "riskbound/models/building/building_conditions.hpp"
#include "riskbound/models/building/simulated.hpp"

namespace riskbound {
namespace {

constexpr double safety_factor = 0.8;  // the method's, on a blocking time

/// What differs from one simulated fire to the next, as expressions of the model's inputs.
struct FireConditions {
  Expr start_delay;
  Expr slowness;
  /// Every space is blocked at this time; or else smoke spreads from the room of one of `fires`.
  std::optional<Expr> blocking_time;
  std::vector<PlanFire> fires;
};

struct FireCount {
  std::uint64_t fires = 0;
  double mean = 0;
  double lower = 0;
  double upper = 1;
  double longest_jam = 0;  ///< s, in any of them
};

double drawn_value(const Expr& x, const Box& point) {
  return midpoint(Evaluator(x).over(point).range);
}

/// The fire is in `rooms[chosen]`. The times are on the clock of the usual walking speed.
Scenario draw_scenario(const Routes& routes, const FireConditions& conditions, const Box& point,
                       const std::vector<std::size_t>& rooms, std::size_t chosen) {
  const std::vector<Space>& spaces = routes.plan.spaces;
  const auto time_of = [&](const Expr& x) { return drawn_value(x / conditions.slowness, point); };
  Scenario scenario{std::vector(spaces.size(), time_of(conditions.start_delay)),
                    std::vector(spaces.size(), infinity)};
  scenario.start[rooms[chosen]] = 0;
  if (conditions.blocking_time) {
    std::ranges::fill(scenario.blocked, safety_factor * time_of(*conditions.blocking_time));
    return scenario;
  }
  // Smoke fills the spaces one door further off as if they and all nearer ones were one room.
  const PlanFire& fire = conditions.fires[chosen];
  const double unit_time = time_of(fire.unit_time);
  double area = 0;
  for (const std::vector<std::size_t>& ring : routes.rings_around(fire.room)) {
    for (const std::size_t s : ring) area += spaces[s].length * spaces[s].width;
    for (const std::size_t s : ring)
      scenario.blocked[s] = safety_factor * unit_time * std::pow(area, 1.0 / fire.growth_exponent);
  }
  return scenario;
}

FireCount count_fires(const Evacuation& evacuation, const FireConditions& conditions,
                      const std::vector<Input>& inputs, const BuildingExtras& extras,
                      const Deadline& deadline) {
  const std::vector<std::size_t> rooms = extras.plan->rooms();
  const std::vector<Distribution> distributions(inputs.begin(), inputs.end());
  std::vector<std::optional<double>> shares(extras.fires);
  std::vector<double> jams(extras.fires);
  tbb::parallel_for(std::size_t{0}, shares.size(), [&](std::size_t fire) {
    if (deadline.passed()) return;
    Random random(extras.seed, fire);
    Box point;
    for (const Distribution& distribution : distributions)
      point.emplace_back(distribution.quantile(random.uniform()));
    apply_laws(inputs, point);
    const auto chosen =
        static_cast<std::size_t>(random.uniform() * static_cast<double>(rooms.size()));
    const EvacuationResult result = evacuation.run(
        extras.time_step, draw_scenario(evacuation.routes(), conditions, point, rooms, chosen));
    jams[fire] = result.queue_time * drawn_value(conditions.slowness, point);
    shares[fire] = static_cast<double>(result.escaped) / (result.escaped + result.caught);
  });
  std::erase(shares, std::nullopt);

  FireCount count{shares.size()};
  count.longest_jam = std::ranges::max(jams);
  if (shares.size() < 2) return count;
  const auto n = static_cast<double>(shares.size());
  for (const auto& share : shares) count.mean += *share;
  count.mean /= n;
  double squares = 0;
  for (const auto& share : shares) squares += (*share - count.mean) * (*share - count.mean);
  // The second term allows for a kind of fire too rare to have been drawn: the rule of three.
  const double spread = 1.96 * std::sqrt(squares / (n - 1) / n);
  count.lower = std::max(0.0, count.mean - spread - 3 / n * count.mean);
  count.upper = std::min(1.0, count.mean + spread + 3 / n * (1 - count.mean));
  return count;
}

/// Elsewhere a verdict holds for the worst value in a range, so a reader would expect that here.
void note_averaged_ranges(const FireConditions& conditions, ModelContext& context) {
  std::vector<Expr> drawn = {conditions.start_delay, conditions.slowness,
                             conditions.blocking_time.value_or(0)};
  for (const PlanFire& fire : conditions.fires) drawn.push_back(fire.unit_time);
  std::set<std::string> names;
  for (const Expr& value : drawn) {
    for (const std::size_t i : inputs_of(value)) names.insert(context.model.inputs[i].name);
  }
  if (names.empty()) return;
  context.notes.conditions.push_back(
      {fmt::format("The fires are an average over the ranges of {}. At the worst values in those "
                   "ranges, fewer people may get out.",
                   fmt::join(names, ", ")),
       from_evacuation_time()});
}

}  // namespace

Expr counted_evacuation_probability(ModelContext& context, const BuildingExtras& extras,
                                    BuildingWorkings& workings) {
  if (!extras.plan) throw InputError("simulated fires need a floor plan: [[rooms]] and [[doors]]");
  FireConditions conditions{context.required("start_delay", "s", Allowed::not_negative()),
                            extras.slowness(), known_blocking_time(context, extras)};
  workings.start_delay = conditions.start_delay;
  workings.blocking_time = conditions.blocking_time;
  if (!conditions.blocking_time) conditions.fires = plan_fires(context, *extras.plan);
  const Evacuation evacuation(*extras.plan, extras.crowd);
  const auto count_by = [&](const Deadline& deadline) {
    return count_fires(evacuation, conditions, context.model.inputs, extras, deadline);
  };
  // A simulator's time is one unknown value in its range, so nothing may be averaged over that.
  if (extras.blocking_time) conditions.blocking_time = extras.blocking_time->first;
  FireCount count = count_by(extras.blocking_time ? extras.deadline.share(0.5) : extras.deadline);
  if (extras.blocking_time) {
    conditions.blocking_time = extras.blocking_time->second;
    count.upper = std::max(count.upper, count_by(extras.deadline).upper);
  }
  note_averaged_ranges(conditions, context);
  if (count.longest_jam > longest_queue) {
    context.notes.conditions.push_back(
        {fmt::format(
             "A jam lasts {} s in one of the fires. The method counts an evacuation with a jam "
             "of over 6 min as failed, and counting fires does not.",
             format_number(count.longest_jam, 3)),
         from_evacuation_time()});
  }

  if (count.fires < extras.fires)
    context.notes.warnings.push_back("time ran out after " + std::to_string(count.fires) +
                                     " simulated fires, so the confidence interval is wider");
  context.notes.assumptions.push_back(fmt::format(
      "evacuation_probability is a 95 % confidence interval from {} simulated fires (seed {}), in "
      "which {} % of people got out.{}",
      count.fires, extras.seed, format_number(100 * count.mean),
      extras.blocking_time
          ? " That is with the earliest blocking_time; the interval also holds that of the latest."
          : ""));
  Expr probability =
      simulated_input(context, "evacuation_probability", to_digits(count.lower, Round::down),
                      to_digits(count.upper, Round::up), "");
  context.model.inputs.back().is_sampling_error = true;
  return probability;
}

}  // namespace riskbound
