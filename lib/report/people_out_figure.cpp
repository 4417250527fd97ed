#include <fmt/format.h>

#include "riskbound/formats/shown_values.hpp"
#include "riskbound/formats/text.hpp"
#include "riskbound/geometry/overlay.hpp"
#include "riskbound/report/building_figures.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/number_wording.hpp"
#include "riskbound/report/plot.hpp"

namespace riskbound {
namespace {

constexpr const char* people_out_title = "People out against time";

/// One of the method's times.
struct TimeSpan {
  std::string words;
  Interval time;  ///< s
  std::string text;
  const char* colour;
};

std::vector<TimeSpan> time_spans(const Model& model, const EvacuationTimes& times,
                                 const PeopleOut& out) {
  const ShownValues shown(model.inputs);
  // Both texts are true. The first is the shorter where the ends are round, as 4.8 is.
  const auto span = [&](const char* words, const Expr& value, const Interval& time,
                        const char* colour) {
    const std::string exact = shown.text(value, {"min", 60});
    const std::string rounded = minutes_text(time);
    return TimeSpan{words, time,
                    exact.size() < rounded.size() && !is_open_ended(time) ? exact : rounded,
                    colour};
  };
  std::vector<TimeSpan> spans = {
      span("People set off", times.start, out.start, colour::grey),
      span("The last is out", times.last_out, out.last_out, colour::blue)};
  if (out.allowed) spans.push_back(span("Time allowed", *times.allowed, *out.allowed, colour::red));
  return spans;
}

/// A time allowed that is far off would squeeze all the rest into a corner.
Axis minutes_axis(const PeopleOut& out) {
  double end = std::min(out.last_out.upper(), 1e9);
  if (out.allowed) end = std::clamp(out.allowed->upper(), end, 4 * end);
  return {"minutes from the start of the fire", 0, 1.05 * std::max(end, 1.0) / 60};
}

/// `at_latest` picks an end of each time.
Path steps_out(const std::vector<PeopleOut::Moment>& curve, bool at_latest) {
  Path steps;
  double before = 0;
  for (const auto& [people, time] : curve) {
    const double minutes = (at_latest ? time.upper() : time.lower()) / 60;
    steps.insert(steps.end(), {{minutes, before}, {minutes, static_cast<double>(people)}});
    before = people;
  }
  return steps;
}

void draw_curves(Plot& plot, const PeopleOut& out) {
  Path band = steps_out(out.curve, false);
  const Path latest = steps_out(out.curve, true);
  band.insert(band.end(), latest.rbegin(), latest.rend());
  plot.path({band}, true, fill(colour::blue, 0.25));
  plot.path({latest}, false, stroke(colour::blue, 2));
  plot.legend("people out, by simulation", "#a9c3de");
  if (out.slower_curve.empty()) return;
  plot.path({steps_out(out.slower_curve, true)}, false, stroke(colour::purple, 2, true));
  plot.legend(
      fmt::format("a slower run with {} people, at its latest", out.slower_curve.back().people),
      colour::purple);
}

/// Each span is a bar in a row of its own, above the curve if there is one.
std::string people_out_picture(const PeopleOut& out, const std::vector<TimeSpan>& spans,
                               double width) {
  constexpr double row = 32;  // pixels
  const double rows = row * static_cast<double>(spans.size());
  const double curve_height = out.curve.empty() ? 0 : 130;
  double people = out.curve.empty() ? 0 : out.curve.back().people;
  if (!out.slower_curve.empty()) people = std::max<double>(people, out.slower_curve.back().people);
  const double per_pixel = out.curve.empty() ? 1 : people / curve_height;
  const double height = curve_height + rows + 6;
  Axis up{out.curve.empty() ? "" : "people out", 0, height * per_pixel};
  up.last_tick = people;
  Plot plot(minutes_axis(out), up, width, height);
  double top = up.to;
  for (const auto& [words, time, text, colour] : spans) {
    const Rect whole{time.lower() / 60, time.upper() / 60, 0, top - 20 * per_pixel};
    const bool is_on_axis = whole.x0 <= plot.across().to;
    if (is_on_axis) {
      plot.path(polygon_of(whole).rings, true, fill(colour, 0.08) + R"( stroke-opacity="0.4")");
      plot.bar({whole.x0, whole.x1, top - 29 * per_pixel, whole.z1}, colour);
    }
    const bool is_right = plot.across().share_of(whole.x0) > 0.5;
    plot.label({is_right ? whole.x1 : whole.x0, top - 11 * per_pixel},
               fmt::format("{}: {}", words, text), is_right ? "end" : "start", {}, colour);
    if (whole.x1 > plot.across().to)
      plot.label({plot.across().to, top - 24 * per_pixel}, "\u25B6", "start", {2, 0}, colour);
    top -= row * per_pixel;
  }
  if (!out.curve.empty()) draw_curves(plot, out);
  return plot.svg(people_out_title);
}

Table people_out_table(const PeopleOut& out, const std::vector<TimeSpan>& spans) {
  Table table{{"Event", "Time from the start of the fire"}};
  for (const TimeSpan& span : spans) table.rows.push_back({span.words, span.text});
  const int all = out.curve.empty() ? 0 : out.curve.back().people;
  int quarters = 0;
  auto at = table.rows.begin() + 1;
  for (const auto& [people, time] : out.curve) {
    if (4 * people / all == quarters) continue;
    quarters = 4 * people / all;
    at = table.rows.insert(at, {fmt::format("{} of {} are out, by simulation", people, all),
                                minutes_text(time)}) +
         1;
  }
  return table;
}

}  // namespace

void add_people_out(Document& document, const Model& model, const Declaration& declaration,
                    FigureNumbers numbers) {
  const Premises& premises = *declaration.premises;
  if (!declaration.people_out)
    return document.say("People out against time is not drawn, because " + premises.why_no_times +
                        ".");
  const PeopleOut& out = *declaration.people_out;
  const std::vector<TimeSpan> spans = time_spans(model, *premises.times, out);
  const std::string caption = fmt::format(
      "{} Each span covers the ranges of the inputs. {} {}",
      out.curve.empty()
          ? "The case has no floor plan, so no evacuation is simulated and there is no curve."
          : "A simulation, not a proof: everyone sets off together, and no way is blocked.",
      out.allowed ? "The time allowed is 0.8 of the time until the way out is blocked."
                  : "No one time is allowed, as each space is blocked in its turn.",
      premises.times->remark);
  document.add(drawn_figure([&](double width) { return people_out_picture(out, spans, width); },
                            std::string(trimmed(caption)), {people_out_title}));
  if (numbers == FigureNumbers::tabled) document.add(people_out_table(out, spans));
}

}  // namespace riskbound
