#include "riskbound/models/building/blocking.hpp"

#include "riskbound/expression/evaluator.hpp"
#include "riskbound/formats/text.hpp"
#include "riskbound/models/building/building_conditions.hpp"
#include "riskbound/models/building/fire_limits.hpp"
#include "riskbound/models/building/room_fire.hpp"
#include "riskbound/models/building/simulated.hpp"
#include "riskbound/models/keys/table_context.hpp"

namespace riskbound {
namespace {

bool has_typed_rooms(const BuildingExtras& extras) {
  return extras.plan && std::ranges::any_of(extras.plan->spaces, [](const Space& space) {
           return space.type != nullptr;
         });
}

void check_shape(const Space& room, Notes& notes) {
  const auto [shorter, longer] = std::minmax(room.length, room.width);
  if (room.height <= 6 && longer <= 5 * shorter) return;
  const std::string outside =
      "'" + room.name +
      "' is over 6 m high or has sides beyond 5:1, outside the range of the one-room formulas";
  notes.warnings.push_back(outside);
  notes.conditions.push_back({"The room " + outside + ".", from_blocking_time()});
  notes.conditions.back().cause = "the shape of a room";
}

Expr one_room_blocking_time(ModelContext& context) {
  const Expr length = context.required("room_length", "m", Allowed::positive());
  const Expr breadth = context.required("room_width", "m", Allowed::positive());
  const Expr height = context.required("room_height", "m", {0, 6, true});
  context.require(length / breadth, {Rational(1, 5), 5}, "room_length",
                  "for the one-room formulas, the ratio of the room's sides");
  return RoomFire(context).blocking_time(length * breadth, height);
}

/// Of rooms that differ only in their area, the smallest fills first.
Expr first_room_blocking_time(ModelContext& context, const FloorPlan& plan) {
  std::vector<PlanFire> fires = plan_fires(context, plan);
  const auto area = [&](const PlanFire& fire) -> Rational {
    const Space& room = plan.spaces[fire.room];
    return shortest_decimal(room.length) * shortest_decimal(room.width);
  };
  std::ranges::stable_sort(fires, {}, area);
  ExprMap<bool> seen;
  std::optional<Expr> first;
  for (const PlanFire& fire : fires) {
    if (!seen.emplace(fire.unit_time, true).second) continue;
    const Expr time = fire.unit_time * pow(Expr(area(fire)), Rational(1, fire.growth_exponent));
    first = first ? min(*first, time) : time;
  }
  context.notes.conditions.push_back(
      {"The blocking_time is that of the room that fills first, and is held against the whole "
       "evacuation. That is cautious: counting fires judges each space by its own time.",
       from_blocking_time()});
  return *first;
}

/// What the types would give, for the reader to hold against the case's own time. It is worked out
/// apart, with the usual air and fire, so that the case gains no inputs.
std::string words_on_idle_types(const FloorPlan& plan) {
  Model model;
  Notes notes;
  std::vector<ListedInput> inputs;
  std::vector<std::pair<std::string, std::string>> formulas;
  const Entry none;
  Values values({model, notes, inputs, formulas}, &none, nullptr);
  TableContext context(values, none, none);
  // Of each type and height, the smallest room fills first.
  std::map<std::pair<const RoomType*, double>, const Space*> smallest;
  for (const Space& room : plan.spaces) {
    if (room.type == nullptr || room.height < usual_head_height) continue;
    const Space*& known = smallest[{room.type, room.height}];
    if (known == nullptr || room.length * room.width < known->length * known->width) known = &room;
  }
  double first = infinity;
  std::string words;
  for (const auto& [kind, room] : smallest) {
    const Expr time =
        RoomFire(context, *room->type)
            .blocking_time(shortest_decimal(room->length) * Expr(shortest_decimal(room->width)),
                           shortest_decimal(room->height));
    const double seconds = Evaluator(time).over({}).range.lower();
    if (seconds >= first) continue;
    first = seconds;
    words = " By its type, " + in_quotes(room->name) + " would be blocked about " +
            format_number(seconds, 2) + " s after a fire starts in it.";
  }
  return words;
}

}  // namespace

std::optional<Expr> known_blocking_time(ModelContext& context, const BuildingExtras& extras) {
  const bool is_known = extras.blocking_time || context.written("blocking_time");
  if (is_known && has_typed_rooms(extras)) {
    context.notes.conditions.push_back(
        {"The rooms' types are not used, as the case has a blocking time from elsewhere." +
             words_on_idle_types(*extras.plan),
         from_blocking_time()});
  }
  if (extras.blocking_time) {
    return simulated_input(context, "blocking_time", extras.blocking_time->first,
                           extras.blocking_time->second, "s");
  }
  if (context.optional("burning_rate", "kg/(m2 s)", Allowed::positive())) {
    if (is_known) throw InputError("give either blocking_time or the one-room inputs, not both");
    return std::nullopt;
  }
  if (!is_known && (has_typed_rooms(extras) || chosen_room_type(context) != nullptr))
    return std::nullopt;
  return context.required("blocking_time", "s", Allowed::not_negative());
}

std::vector<PlanFire> plan_fires(ModelContext& context, const FloorPlan& plan) {
  std::map<const RoomType*, RoomFire> by_type;
  std::vector<PlanFire> fires;
  for (const std::size_t s : plan.rooms()) {
    const Space& room = plan.spaces[s];
    if (room.type != nullptr) {
      by_type.try_emplace(room.type, context, *room.type);
    } else if (context.written("burning_rate") || chosen_room_type(context) != nullptr) {
      by_type.try_emplace(nullptr, context);
    } else {
      throw InputError(room.source, in_quotes(room.name) +
                                        " has no 'type'. Give it one, or give the input room_type "
                                        "for all such rooms");
    }
    check_shape(room, context.notes);
    const RoomFire& fire = by_type.at(room.type);
    fires.push_back(
        {s, fire.blocking_time(1, shortest_decimal(room.height)), fire.growth_exponent});
  }
  if (!by_type.contains(nullptr) && context.written("burning_rate")) {
    context.notes.conditions.push_back(
        {"The input burning_rate is not used, as every room has a type.", from_blocking_time()});
  }
  return fires;
}

Expr building_blocking_time(ModelContext& context, const BuildingExtras& extras) {
  if (const auto known = known_blocking_time(context, extras)) return *known;
  if (extras.plan && (has_typed_rooms(extras) || !context.written("room_length")))
    return first_room_blocking_time(context, *extras.plan);
  if (extras.plan) {
    context.notes.conditions.push_back(
        {"The blocking_time is that of the room given by room_length, room_width and room_height, "
         "and not of any room of the floor plan.",
         from_blocking_time()});
  }
  return one_room_blocking_time(context);
}

}  // namespace riskbound
