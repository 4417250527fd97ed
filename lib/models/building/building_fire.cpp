#include "riskbound/models/building/building_fire.hpp"

#include "riskbound/models/building/blocking.hpp"
#include "riskbound/models/building/building_conditions.hpp"
#include "riskbound/models/building/drill.hpp"
#include "riskbound/models/building/fire_count.hpp"

namespace riskbound {
namespace {

Expr protection_probability(ModelContext& context) {
  if (const auto given = context.optional("protection_probability", "", Allowed::share()))
    return *given;
  const Expr detection = context.required("detection_reliability", "", Allowed::share());
  const Expr warning = context.required("warning_reliability", "", Allowed::share());
  const Expr smoke = context.required("smoke_control_reliability", "", Allowed::share());
  if (context.choice("protection", {"independent", "shared-detection"}) == 1) {
    return detection * (1 - (1 - warning) * (1 - smoke));
  }
  return 1 - (1 - detection * warning) * (1 - detection * smoke);
}

Expr from_times(ModelContext& context, const BuildingExtras& extras, BuildingWorkings& workings) {
  const Expr blocking =
      context.model.define("blocking_time", building_blocking_time(context, extras), "s");
  const DrillTimes times =
      extras.plan ? drill_times(context, extras, workings)
                  : DrillTimes{context.required("evacuation_time", "s", Allowed::not_negative()),
                               context.defaulted("queue_time", "0 s", Allowed::not_negative())};
  context.model.define("evacuation_time", times.evacuation, "s");
  context.model.define("queue_time", times.queue, "s");
  const Expr delay = context.required("start_delay", "s", Allowed::positive());
  workings.start_delay = delay;
  workings.blocking_time = blocking;
  return if_less(
      longest_queue, times.queue, 0,
      best_evacuation() * clamp((time_allowed(blocking) - times.evacuation) / delay, 0, 1));
}

}  // namespace

const std::vector<std::string>& building_input_names() {
  static const std::vector<std::string> names = {"occupants",
                                                 "fire_frequency",
                                                 "frequency_per_person",
                                                 "sprinkler_reliability",
                                                 "presence",
                                                 "protection",
                                                 "protection_probability",
                                                 "detection_reliability",
                                                 "warning_reliability",
                                                 "smoke_control_reliability",
                                                 "evacuation_probability",
                                                 "evacuation_time",
                                                 "start_delay",
                                                 "blocking_time",
                                                 "queue_time",
                                                 "room_type",
                                                 "room_length",
                                                 "room_width",
                                                 "room_height",
                                                 "fire_shape",
                                                 "burning_rate",
                                                 "spread_speed",
                                                 "strip_width",
                                                 "pool_area",
                                                 "initial_temperature",
                                                 "head_height",
                                                 "specific_heat",
                                                 "heat_loss",
                                                 "burning_completeness",
                                                 "heat_of_combustion",
                                                 "oxygen_demand",
                                                 "visibility_distance",
                                                 "smoke_yield",
                                                 "co2_yield",
                                                 "co_yield",
                                                 "hcl_yield"};
  return names;
}

BuildingWorkings build_building_fire(ModelContext& context, const BuildingExtras& extras) {
  Model& model = context.model;
  auto occupants = context.optional("occupants", "", Allowed::not_negative());
  if (extras.plan) {
    const int people = extras.plan->people();
    if (occupants && !(*occupants == Expr(people))) {
      const std::string differs = "evacuation is of the floor plan's " + std::to_string(people) +
                                  " people, not of 'occupants'";
      context.notes.warnings.push_back("the " + differs);
      context.notes.conditions.push_back({"The " + differs + ".", from_evacuation_time()});
    }
    if (!occupants) occupants = people;
  }
  const auto for_each_person =
      context.optional("frequency_per_person", "1/yr", Allowed::not_negative());
  const bool by_person = occupants && for_each_person &&
                         !context.optional("fire_frequency", "1/yr", Allowed::not_negative());
  const Expr frequency = by_person
                             ? *occupants * *for_each_person
                             : context.required("fire_frequency", "1/yr", Allowed::not_negative());
  const auto given = context.written("fire_frequency");
  if (for_each_person && given && given->text.find("frequency_per_person") == std::string::npos)
    context.notes.warnings.emplace_back(
        "frequency_per_person is not used, because fire_frequency is given");
  const Expr sprinklers = context.defaulted("sprinkler_reliability", "0", Allowed::share());
  const Expr presence = context.required("presence", "", Allowed::share());
  model.define("fire_frequency", frequency, "1/yr");
  const Expr protection = model.define("protection_probability", protection_probability(context));

  BuildingWorkings workings;
  if (by_person) workings.frequency_per_person = for_each_person;
  workings.unescaped_per_fire = (1 - sprinklers) * presence * (1 - protection);
  std::optional<Expr> evacuation;
  if (extras.fires > 0) {
    evacuation = counted_evacuation_probability(context, extras, workings);
  } else if (!(evacuation = context.optional("evacuation_probability", "", Allowed::share()))) {
    evacuation = from_times(context, extras, workings);
  } else if (extras.plan || extras.blocking_time) {
    throw InputError(
        "evacuation_probability is given, so the floor plan or fire output would be ignored: keep "
        "one");
  }
  model.define("evacuation_probability", *evacuation);
  const Expr unescaped =
      model.define("risk_without_evacuation",
                   frequency * (1 - sprinklers) * presence * (1 - protection), "1/yr");
  const Expr risk = model.define("individual_risk", unescaped * (1 - *evacuation), "1/yr", true);
  if (occupants)
    model.define("expected_deaths", model.define("occupants", *occupants) * risk, "1/yr");
  note_building_conditions(context, extras);
  context.notes.assumptions.push_back(std::string(building_method) +
                                      " A result is not an official declaration.");
  context.notes.not_covered = {"collapse of the building", "people who cannot leave unaided",
                               "harm to rescuers and neighbours"};
  return workings;
}

}  // namespace riskbound
