#include "riskbound/report/figures.hpp"

#include <fmt/format.h>

#include <map>

#include "riskbound/report/plot.hpp"
#include "riskbound/report/wording.hpp"

namespace riskbound {
namespace {

struct RangeRow {
  std::string label;
  Interval range;
  const char* colour;
  bool is_estimate = false;
  std::string text;
};

/// A log scale, unless a value is negative or all are 0.
Axis axis_for(const std::string& title, const std::vector<double>& values) {
  const bool is_log = std::ranges::none_of(values, [](double x) { return x < 0; }) &&
                      std::ranges::any_of(values, [](double x) { return x > 1e-305 && x < 1e300; });
  return Axis::holding(title + (is_log ? ", log scale" : ""), values, is_log);
}

std::string range_picture(const std::string& title, const std::vector<RangeRow>& rows,
                          const std::vector<Rational>& limits) {
  std::vector<double> values;
  std::size_t longest = 0;
  for (const RangeRow& row : rows) {
    values.insert(values.end(), {row.range.lower(), row.range.upper()});
    longest = std::max(longest, row.label.size());
  }
  for (const Rational& limit : limits) values.push_back(nearest_double(limit));
  const auto count = static_cast<double>(rows.size());
  Plot plot(axis_for(title, values), {"", 0, count}, count * (rows.size() > 8 ? 28 : 40),
            std::min(20 + 7 * static_cast<double>(longest), 380.0));
  const Axis& axis = plot.across();
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const RangeRow& row = rows[i];
    const double y = count - static_cast<double>(i) - 0.5;
    plot.label({axis.from, y}, row.label, "end", {-8, 0});
    const double thickness = row.is_estimate ? 0.05 : 0.3;
    plot.bar({row.range.lower(), row.range.upper(), y - thickness, y + thickness}, row.colour,
             row.label + ": " + row.text);
    if (row.is_estimate)
      plot.dot({midpoint(row.range), y}, 5, row.colour, row.label + ": " + row.text);
    if (axis.share_of(row.range.lower()) < -1e-9)
      plot.label(
          {axis.from, y}, "\u25C0 down to " + format_bound(row.range.lower(), Round::down, 2),
          "start", {4, 0},
          !row.is_estimate && axis.share_of(row.range.upper()) > 0.3 ? colour::white : colour::ink);
    if (axis.share_of(row.range.upper()) > 1 + 1e-9)
      plot.label({axis.to, y}, "no finite bound \u25B6", "end", {-4, 0});
  }
  for (std::size_t i = 0; i < limits.size(); ++i) {
    const double x = nearest_double(limits[i]);
    plot.path({{{x, 0}, {x, count}}}, false, stroke(colour::red, 2, true));
    plot.label(
        {x, count}, "limit " + exact_text(limits[i]),
        limits.size() == 1 ? "middle" : (limits[i] == std::ranges::min(limits) ? "end" : "start"),
        {0, -12}, colour::red);
  }
  return plot.svg(title);
}

const char* colour_of(Verdict verdict) {
  return std::array{colour::green, colour::red, colour::amber,
                    colour::grey}[static_cast<std::size_t>(verdict)];
}

std::string building_details(const RankedBuilding& building) {
  std::string text = fmt::format("{}{}\n{}; individual risk {} a year; limit {}", building.name,
                                 building.district.empty() ? "" : ", " + building.district,
                                 verdict_cell(building.verdict, building.simulated).text,
                                 format_interval(building.risk, 4), exact_text(building.limit));
  for (const auto& [name, written] : building.inputs)
    text.append("\n").append(name).append(" = ").append(written);
  return text;
}

}  // namespace

Figure bounds_figure(const QuantityResult& quantity, const std::vector<VerdictResult>& verdicts) {
  static const std::map<std::string, std::string> plain_names = {
      {"naive", "naive bounds"},
      {"refined", "refined bounds"},
      {"monte-carlo", "Monte Carlo estimate"}};
  std::vector<RangeRow> rows;
  for (const auto& [method, outcome, seconds] : quantity.methods) {
    if (!quantity.reference && !plain_names.contains(method)) continue;
    const std::string label = quantity.reference ? method : plain_names.at(method);
    const std::string text = outcome_cell(outcome, 5).text;
    if (const auto* bounds = std::get_if<Bounds>(&outcome)) {
      if (!bounds->range.is_empty())
        rows.push_back(
            {label, bounds->range, method == "refined" ? colour::blue : colour::grey, false, text});
    } else if (const auto* estimate = std::get_if<Estimate>(&outcome)) {
      const double spread =
          std::min(2 * estimate->standard_error.value_or(0), std::abs(estimate->value.value_or(0)));
      const Interval range = estimate->ends
                                 ? Interval(estimate->ends->first, estimate->ends->second)
                                 : *estimate->value + plus_minus(spread);
      rows.push_back({label, range, colour::amber, !estimate->ends, text});
    }
  }
  return {range_picture(labelled(quantity.name, quantity.unit), rows,
                        limits_on(quantity.name, verdicts)),
          fmt::format(
              "{} The blue one is the narrowest. Amber marks are estimates, which prove nothing.",
              quantity.simulated ? "The grey and blue bars rest on a simulation."
                                 : "Every possible value lies within each grey or blue bar.")};
}

Figure convergence_figure(const QuantityResult& quantity) {
  std::map<std::string, Path> series;
  std::vector<double> work;
  std::vector<double> excesses;
  for (const ConvergencePoint& point : quantity.convergence) {
    const auto excess = excess_of(Bounds{point.range}, *quantity.reference);
    if (!excess || !point.range.is_bounded()) continue;
    work.push_back(static_cast<double>(point.evaluations));
    excesses.push_back(excess->first + excess->second);
    series[point.method].push_back({work.back(), excesses.back()});
  }
  Plot plot(Axis::holding("evaluations, log scale", work, true),
            Axis::holding("excess width, log scale", excesses, true, 9), 300);
  constexpr std::array colours = {colour::amber, colour::green, colour::purple, colour::red};
  std::size_t next = 0;
  for (const auto& [method, points] : series) {
    const char* own = method == "refined" ? colour::blue : colours[next++ % colours.size()];
    plot.path({points}, false, stroke(own, 2));
    for (const Point& p : points)
      plot.dot(
          p, 3.5, own,
          fmt::format("{}: excess {} after {} evaluations", method, format_number(p.z, 3), p.x));
    plot.legend(method, own);
  }
  return {plot.svg("width against work"),
          "Width against work for " + quantity.name +
              ": how much wider than the true range each method's bounds are. Points on the bottom "
              "edge are lower still; unbounded results are left out."};
}

Figure p_box_figure(const QuantityResult& quantity) {
  std::vector<double> values;
  for (const BinBounds::Step& step : quantity.bins->p_box) values.push_back(step.value);
  Plot plot(axis_for(labelled(quantity.name, quantity.unit), values),
            {"chance of at most this value", 0, 1}, 260);
  Path upper = {{-infinity, 0}};
  Path lower = upper;
  for (const auto& [value, probability] : quantity.bins->p_box) {
    upper.insert(upper.end(), {{value, upper.back().z}, {value, probability.upper()}});
    lower.insert(lower.end(), {{value, lower.back().z}, {value, probability.lower()}});
  }
  upper.insert(upper.end(), lower.rbegin(), lower.rend());
  plot.path({upper}, true, fill(colour::blue, 0.25));
  return {plot.svg("p-box"), "The p-box of " + quantity.name +
                                 ": its distribution function lies in the shaded band, if the "
                                 "inputs that have bins are independent."};
}

Figure time_figure(const Sources& sources) {
  std::map<double, double> changes;  // of the risk for each second
  std::vector<double> times;
  for (const Contribution& span : sources.fine_times) {
    const double length =
        span.to > span.from ? span.to - span.from : 0.5;  // an instant needs a width
    changes[span.from] += span.value.lower() / length;
    changes[span.from + length] -= span.value.lower() / length;
    times.insert(times.end(), {span.from, span.from + length});
  }
  Path steps;
  std::vector<double> heights = {0};
  for (const auto& [time, change] : changes) {
    steps.push_back({time, heights.back()});
    heights.push_back(std::max(0.0, heights.back() + change));
    steps.push_back({time, heights.back()});
  }
  Plot plot(Axis::holding("failure time (s)", times, false),
            Axis::holding("risk for each second", heights, false), 220);
  plot.path({steps}, true, fill(colour::blue, 0.35));
  return {plot.svg("risk against failure time"),
          "Risk against failure time for " + sources.quantity +
              ", at the inputs that make it highest. Each step is the mean over its span; the area "
              "is the whole risk."};
}

Figure sweep_figure(const Sweep& sweep, std::size_t quantity) {
  std::vector<RangeRow> rows;
  for (std::size_t i = 0; i < sweep.points.size(); ++i) {
    const SweepPoint& point = sweep.points[i];
    const Interval range = point.assessment.quantities[quantity].get<Bounds>("refined")->range;
    rows.push_back({sweep.input + " = " + point.written + (sweep.best == i ? " (best)" : ""), range,
                    point.keeps_limits() ? colour::blue : colour::grey, false,
                    format_interval(range)});
  }
  const Assessment& first = sweep.points.front().assessment;
  const QuantityResult& shown = first.quantities[quantity];
  return {
      range_picture(labelled(shown.name, shown.unit), rows, limits_on(shown.name, first.verdicts)),
      "Refined bounds at each value." +
          std::string(first.verdicts.empty()
                          ? ""
                          : " Blue values keep every limit of the case; grey ones do not.")};
}

Figure distance_figure(const Zones& zones) {
  std::vector<double> distances = {0, 1};
  for (const Zone& zone : zones.zones)
    distances.push_back(1.3 * nearest_double(zone.below_beyond.value_or(Zones::farthest_distance)));
  const auto count = static_cast<double>(zones.zones.size());
  Plot plot(Axis::holding("distance (m)", distances, false), {"", 0, count}, 44 * count, 110);
  for (std::size_t i = 0; i < zones.zones.size(); ++i) {
    const Zone& zone = zones.zones[i];
    const double y = count - static_cast<double>(i) - 0.5;
    const std::array<double, 4> edges = {
        0, nearest_double(zone.above_within.value_or(0)),
        zone.below_beyond ? nearest_double(*zone.below_beyond) : infinity, infinity};
    const std::array colours = {colour::red, colour::amber, colour::green};
    for (std::size_t k = 0; k < 3; ++k) {
      if (edges[k] < edges[k + 1]) plot.bar({edges[k], edges[k + 1], y - 0.3, y + 0.3}, colours[k]);
    }
    plot.label({0, y}, "level " + exact_text(zone.level), "end", {-8, 0});
  }
  plot.legend("above the level", colour::red);
  plot.legend("not settled", colour::amber);
  plot.legend("at most the level", colour::green);
  return {plot.svg("zones by distance"), "Zones of " + zones.quantity + " by distance."};
}

Figure ranking_figure(const Ranking& ranking) {
  constexpr std::size_t most_shown = 25;
  std::vector<RangeRow> rows;
  std::vector<Rational> limits;
  for (const RankedBuilding& building :
       std::span(ranking.buildings).first(std::min(most_shown, ranking.buildings.size()))) {
    rows.push_back({building.name, building.risk, colour_of(building.verdict), false,
                    format_interval(building.risk, 4)});
    if (std::ranges::count(limits, building.limit) == 0) limits.push_back(building.limit);
  }
  return {range_picture("individual risk a year", rows, limits),
          fmt::format("The {} highest of {} buildings, coloured by verdict. Where bars overlap, "
                      "the order is open.",
                      rows.size(), ranking.buildings.size())};
}

Figure building_map(const Ranking& ranking) {
  Rect area;
  std::vector<std::pair<Point, const RankedBuilding*>> marks;
  for (auto building = ranking.buildings.rbegin(); building != ranking.buildings.rend();
       ++building) {
    if (!building->position) continue;
    Point p{building->position->longitude, building->position->latitude};
    if (!marks.empty()) p.x -= 360 * std::round((p.x - marks.front().first.x) / 360);
    area.include(p);
    marks.emplace_back(p, &*building);
  }
  if (marks.empty()) return {};
  Plot plot = Plot::map(area.grown(0.002), "longitude (degrees)", "latitude (degrees)",
                        1 / std::max(0.05, std::cos(area.centre().z * std::numbers::pi / 180)));
  for (const auto& [p, building] : marks)
    plot.dot(p, marks.size() > 500 ? 3 : 7, colour_of(building->verdict),
             building_details(*building), true);
  for (const auto& [p, building] : marks.size() <= 20 ? marks : decltype(marks){})
    plot.label(p, building->name, "middle", {0, -15});
  for (const Verdict verdict :
       {Verdict::exceeds, Verdict::depends, Verdict::undecided, Verdict::complies})
    plot.legend(std::string(name_of(verdict)), colour_of(verdict));
  return {plot.svg("map of the buildings"),
          "The buildings by verdict. Point at one, or click it, for its details."};
}

}  // namespace riskbound
