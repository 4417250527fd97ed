#include <fmt/format.h>

#include "riskbound/expression/load_watch.hpp"
#include "riskbound/formats/text.hpp"
#include "riskbound/models/building/layout.hpp"
#include "riskbound/models/building/view.hpp"

namespace riskbound {
namespace {

Texts building_facts(const Model& model, const std::optional<FloorPlan>& plan) {
  const auto occupants = model.find("occupants");
  Texts facts = {
      {"People", occupants ? ShownValues(model.inputs).number(occupants->value) : "not given"}};
  if (!plan) {
    facts.emplace_back("Floors and exits", "not given: the case has no floor plan");
    return facts;
  }
  if (occupants->value != Expr(plan->people()))
    facts.front().second += fmt::format("; the floor plan has {}", plan->people());
  int exits = 0;
  double width = 0;
  for (const Door& door : plan->doors) {
    exits += door.to ? 0 : 1;
    width += door.to ? 0 : plan->useful_width(door);
  }
  const auto stairs = std::ranges::count_if(plan->spaces, &Space::is_stairs);
  facts.emplace_back("Floors",
                     plan->floors.empty() ? "not given" : std::to_string(plan->floors.size()));
  facts.emplace_back("Rooms and corridors", std::to_string(std::ssize(plan->spaces) - stairs));
  facts.emplace_back("Stairs", std::to_string(stairs));
  facts.emplace_back("Exits", std::to_string(exits));
  facts.emplace_back("Their width in all", format_number(width, 4) + " m");
  return facts;
}

const Texts& declared_values() {
  static const Texts values = {{"fire_frequency", "Frequency of fires"},
                               {"presence", "Share of the time that a person is there"},
                               {"sprinkler_reliability", "Chance that sprinklers put the fire out"},
                               {"detection_reliability", "Chance that the fire is detected"},
                               {"warning_reliability", "Chance that people are warned"},
                               {"smoke_control_reliability", "Chance that the smoke control works"},
                               {"protection_probability", "Chance that the fire protection works"},
                               {"start_delay", "Time until people set off"},
                               {"evacuation_time", "Time that they take to get out"},
                               {"queue_time", "Longest jam"},
                               {"blocking_time", "Time until the way out is blocked"},
                               {"evacuation_probability", "Chance of getting out in time"}};
  return values;
}

std::vector<double> times_in_order(const EvacuationResult& result) {
  std::vector<double> times = result.out_times;
  std::ranges::sort(times);
  return times;
}

SimulatedDrill drill_of(const BuildingExtras& extras, const EvacuationResult& result) {
  const FloorPlan& plan = *extras.plan;
  SimulatedDrill drill{extras.slowness(), times_in_order(result)};
  const std::vector<int> exit_numbers = plan.exit_numbers();
  for (std::size_t d = 0; d < plan.doors.size(); ++d) {
    const Door& door = plan.doors[d];
    drill.doors.push_back({plan.spaces[door.from].name,
                           door.to ? plan.spaces[*door.to].name : "outside", exit_numbers[d],
                           plan.useful_width(door), result.doors[d].people,
                           result.doors[d].longest_jam});
  }
  return drill;
}

/// Those that give the evacuation probability.
EvacuationTimes method_times(const Model& model, const BuildingExtras& extras,
                             const BuildingWorkings& workings) {
  const Expr start = *workings.start_delay;
  EvacuationTimes times{start, start + model.quantity("evacuation_time").value};
  if (workings.drill) {
    times.drill = drill_of(extras, *workings.drill);
    if (workings.slower_drill)
      times.drill->slower_out_times = times_in_order(*workings.slower_drill);
    if (Routes(*extras.plan, extras.crowd).longest_lone_walk() > workings.drill->time)
      times.remark =
          "A lone person in the worst corner needs longer than anyone in the simulation, so that "
          "walk counts as the last. ";
  }
  if (ShownValues(model.inputs).range(model.quantity("queue_time").value).upper() > longest_queue)
    times.remark +=
        "A jam can last over 6 min. The method then counts no one as out, whatever these times "
        "are.";
  return times;
}

/// Counted fires have no one evacuation, so one is run for the picture. Throws InputError.
EvacuationTimes times_beside_fires(const BuildingExtras& extras, const Expr& start,
                                   const Deadline& deadline) {
  const EvacuationResult result = load_in_time(
      "", deadline, [&] { return Evacuation(*extras.plan, extras.crowd).run(extras.time_step); });
  return {start, start + Rational(result.time) * extras.slowness(), std::nullopt,
          drill_of(extras, result),
          "This is none of the counted fires, and the verdict does not rest on it. In those, the "
          "people in the burning room set off at once, and whoever is too late is caught."};
}

/// Errs towards yes. A table's cells may be in another file.
bool may_use_occupants(const Entry& entry) {
  const std::string key = key_form(entry.key);
  if (key == "title") return false;
  return key == "tables" || key_form(entry.text).find("occupants") != std::string::npos ||
         std::ranges::any_of(entry.items, may_use_occupants);
}

}  // namespace

Texts BuildingView::method_steps(const Model& model) const {
  const auto unless_given = [&](const char* name, const char* how) {
    return Texts::value_type(name, gives(name) ? "Given." : how);
  };
  Texts steps = {
      unless_given("fire_frequency", "The occupants, times the frequency for each person."),
      unless_given("protection_probability",
                   "The fire is detected, and the warning or the smoke control works.")};
  if (model.find("blocking_time")) {
    const char* simulated = "From a simulation of the floor plan.";
    steps.insert(
        steps.end(),
        {unless_given("blocking_time",
                      extras_.blocking_time
                          ? "When a hazard first passes its limit in a fire simulator's output."
                          : "When a hazard first passes its limit, by the one-room formulas."),
         unless_given("evacuation_time", simulated),
         unless_given("queue_time", extras_.plan ? simulated : "Not given, so taken as 0.")});
  }
  steps.emplace_back(
      "evacuation_probability",
      extras_.fires > 0
          ? "The mean share who get out of the simulated fires: a 95 % confidence interval."
      : workings_.start_delay
          ? "0.999 if the delay and the walk fit in 0.8 of the blocking time. 0 if the walk alone "
            "does not, or a jam lasts over 6 min. In between, 0.999 times the share of the delay "
            "that fits."
          : "Given.");
  steps.insert(
      steps.end(),
      {{"risk_without_evacuation",
        "There is a fire, the sprinklers fail, the person is there, and the protection fails."},
       {"individual_risk", "That risk, times the chance of not getting out in time."}});
  if (model.find("expected_deaths"))
    steps.emplace_back("expected_deaths", "One person's risk, times the occupants.");
  return steps;
}

std::shared_ptr<const Premises> BuildingView::premises(const Model& model,
                                                       const Deadline& deadline) const {
  const auto premises =
      std::make_shared<Premises>(Premises{building_method, building_facts(model, extras_.plan),
                                          declared_values(), method_steps(model)});
  if (extras_.plan) {
    premises->floors = drawn_floors(*extras_.plan);
    premises->undrawn_rooms = std::ranges::count_if(
        extras_.plan->spaces, [](const Space& space) { return !space.layout; });
  }
  if (!workings_.start_delay) {
    premises->why_no_times = "the case gives the evacuation probability, and no times";
  } else if (extras_.fires == 0) {
    premises->times = method_times(model, extras_, workings_);
  } else {
    try {
      premises->times = times_beside_fires(extras_, *workings_.start_delay, deadline);
    } catch (const OutOfTime&) {
      premises->why_no_times = "no time was left to simulate it";
    } catch (const InputError& error) {
      premises->why_no_times = error.cause();
    }
  }
  if (premises->times && workings_.blocking_time)
    premises->times->allowed = time_allowed(*workings_.blocking_time);
  premises->best_evacuation = best_evacuation();
  if (may_use_occupants(root())) return premises;
  premises->unescaped_risk = [for_each = workings_.frequency_per_person,
                              whole = model.quantity("fire_frequency").value,
                              per_fire = workings_.unescaped_per_fire](const Expr& occupants) {
    return (for_each ? occupants * *for_each : whole) * per_fire;
  };
  return premises;
}

}  // namespace riskbound
