#include "riskbound/models/building/drill.hpp"

#include <fmt/format.h>

#include "riskbound/formats/text.hpp"
#include "riskbound/models/building/building_conditions.hpp"
#include "riskbound/models/building/simulated.hpp"

namespace riskbound {
namespace {

/// A door that just fails to jam passes two or three times as many people, so a slightly different
/// crowd, even a smaller one, may take far longer. This is such a run, if one is found.
std::optional<EvacuationResult> far_slower_neighbour(const BuildingExtras& extras, double time) {
  std::optional<EvacuationResult> slowest;
  for (const double share : {0.9, 1.1}) {
    FloorPlan plan = *extras.plan;
    for (Space& space : plan.spaces)
      space.people = static_cast<int>(std::lround(share * space.people));
    EvacuationResult result = Evacuation(std::move(plan), extras.crowd).run(extras.time_step);
    if (result.time > (slowest ? slowest->time : 1.25 * time + 10)) slowest = std::move(result);
  }
  return slowest;
}

std::string drill_words(const FloorPlan& plan, const EvacuationResult& result) {
  std::string words = fmt::format(
      "evacuation_time and queue_time come from a simulation of {} people leaving the floor plan. "
      "Every door is open and known to all, and people leave a jam for a quicker way.",
      result.escaped);
  const auto worst = std::ranges::max_element(result.doors, {}, &DoorUse::longest_jam);
  if (worst->longest_jam > 0)
    words += fmt::format(" The door that is jammed longest is that {}, which {} people pass.",
                         plan.words_for(plan.doors[worst - result.doors.begin()]), worst->people);
  const auto packed = std::ranges::max_element(result.longest_crushes);
  if (*packed > 0)
    words += fmt::format(" The space that is packed longest is {}, for {} s.",
                         in_quotes(plan.spaces[packed - result.longest_crushes.begin()].name),
                         format_number(*packed, 2));
  return words;
}

}  // namespace

DrillTimes drill_times(ModelContext& context, const BuildingExtras& extras,
                       BuildingWorkings& workings) {
  const Evacuation evacuation(*extras.plan, extras.crowd);
  const EvacuationResult result = evacuation.run(extras.time_step);
  // A few people, evenly spread, leave the far corners of a room empty.
  const double time = std::max(result.time, evacuation.routes().longest_lone_walk());
  context.notes.assumptions.push_back(drill_words(*extras.plan, result));
  const auto slower = far_slower_neighbour(extras, time);
  if (slower) {
    context.notes.conditions.push_back(
        {fmt::format(
             "A door or a passage is on the edge of jamming: with a tenth more or fewer people the "
             "evacuation takes {} times as long. The range of evacuation_time holds both.",
             format_number(slower->time / time, 2)),
         from_evacuation_time()});
  }
  workings.drill = result;
  workings.slower_drill = slower;

  // The walking speed only sets the clock, so its whole range is covered by the one simulation.
  const auto simulated = [&](const std::string& name, double own, double other) {
    const Rational least = to_digits(std::min(own, other), Round::up);
    const Rational most = to_digits(std::max(own, other), Round::up);
    const Expr slowness = extras.slowness();
    if (slowness->fixed)
      return simulated_input(context, name, least * slowness, most * slowness, "s");
    refuse_if_typed(context, name, "s");
    return simulated_input(context, name + "_at_usual_speed", least, most, "s") * slowness;
  };
  Expr walking = simulated("evacuation_time", time, slower ? slower->time : time);
  return {std::move(walking),
          simulated("queue_time", result.queue_time, slower.value_or(result).queue_time)};
}

}  // namespace riskbound
