#include "riskbound/analysis/needed_band.hpp"

#include <fmt/format.h>

#include "riskbound/analysis/steps.hpp"
#include "riskbound/expression/load_watch.hpp"

namespace riskbound {
namespace {

constexpr int parts_of_band = 120;
constexpr double most_people_in_band = 1e9;

/// A model in which the occupants are the range at `input`.
struct OpenOccupants {
  Model model;
  Expr unescaped;
  std::size_t input;
};

/// From 10 people or fewer, to a power of ten well above the building's own number.
Interval usual_people_span(const Interval& own) {
  return {own.lower() < 10 ? 1.0 : 10.0,
          std::pow(10, std::ceil(std::log10(std::max(2 * own.upper(), 1000.0))))};
}

/// Throws InputError if the case does not load with so many people.
OpenOccupants with_open_occupants(const Case& loaded, const Premises& premises,
                                  const Interval& people, const Reload& reload) {
  if (premises.unescaped_risk) {
    Model model = loaded.model;
    const Expr occupants =
        model.add_input(Input("occupants", Rational(people.lower()), Rational(people.upper())));
    return {std::move(model), premises.unescaped_risk(occupants), loaded.model.inputs.size()};
  }
  if (!reload) throw InputError("it could not be loaded again");
  Case again = reload({fmt::format("occupants=[{:.0f}, {:.0f}]", people.lower(), people.upper())});
  const Expr unescaped =
      again.model.quantity(again.view->without_evacuation("individual_risk")).value;
  const std::size_t input = inputs_of(again.model.quantity("occupants").value).at(0);
  return {std::move(again.model), unescaped, input};
}

NeededBand band_over(const OpenOccupants& open, const Interval& people, const Rational& limit,
                     Options options) {
  Problem problem(open.model, Quantity{"the risk if no one gets out", open.unescaped});
  const QuantityResult about = result_for(problem);
  if (about.simulated) return {.why_none = "the need rests on a simulation, and cannot be proved"};
  NeededBand band{.is_flat = std::ranges::count(about.inputs, open.input) == 0};
  options.progress = nullptr;
  options.most_evaluations = std::min<std::uint64_t>(options.most_evaluations, 2000);
  const auto part = [&](double fewest, double most) -> NeededBand::Part {
    problem.inputs[open.input] = open.model.inputs[open.input].on(Rational(fewest), Rational(most));
    return {{fewest, most}, needed_evacuation(limit, Refiner(problem, options).converge().range)};
  };
  for (long power = 1; static_cast<double>(power) <= people.upper(); power *= 10) {
    for (const auto count : {static_cast<double>(power), static_cast<double>(3 * power)}) {
      if (count >= people.lower() && count <= people.upper())
        band.round_counts.push_back(part(count, count));
    }
  }
  options.tolerance = std::max(options.tolerance, 1e-2);  // finer than a picture shows
  const int count = band.is_flat ? 1 : parts_of_band;
  double fewest = people.lower();
  for (int k = 1; k <= count; ++k) {
    if (options.effort.deadline.passed()) return {.why_none = why_stopped(options.effort.deadline)};
    const double share = static_cast<double>(k) / count;
    const double most = k == count
                            ? people.upper()
                            : people.lower() * std::pow(people.upper() / people.lower(), share);
    if (band.parts.emplace_back(part(fewest, most)).needed.is_empty())
      return {.why_none = "the risk is not defined for some numbers of occupants"};
    fewest = most;
  }
  return band;
}

}  // namespace

NeededBand find_needed_band(const Case& loaded, const Premises& premises,
                            const Interval& own_people, const Rational& limit, const Reload& reload,
                            const Options& options) {
  if (!(own_people.upper() <= most_people_in_band))
    return {.why_none = "the occupants may be more than a thousand million"};
  // A formula of the occupants may hold only near their own number.
  const Interval near(std::max(1.0, std::floor(own_people.lower() / 1.5)),
                      std::max(2.0, std::ceil(own_people.upper() * 1.5)));
  const Deadline& deadline = options.effort.deadline;
  std::string refusal;
  for (const Interval& people : {usual_people_span(own_people), near}) {
    if (deadline.passed()) return {.why_none = why_stopped(deadline)};
    try {
      return band_over(with_open_occupants(loaded, premises, people, reload), people, limit,
                       options);
    } catch (const OutOfTime&) {
      return {.why_none = why_stopped(deadline)};
    } catch (const InputError& error) {
      refusal = error.cause();
    }
  }
  return {.why_none = "the case cannot be worked out for other numbers of occupants: " + refusal};
}

}  // namespace riskbound
