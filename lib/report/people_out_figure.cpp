#include <fmt/format.h>

#include "riskbound/formats/text.hpp"
#include "riskbound/geometry/overlay.hpp"
#include "riskbound/report/building_figures.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/plot.hpp"

namespace riskbound {
namespace {

constexpr const char* people_out_title = "People out against time";

/// One of the method's times, in seconds.
struct TimeSpan {
  std::string words;
  Interval time;
  const char* colour;
};

std::vector<TimeSpan> time_spans(const PeopleOut& out) {
  std::vector<TimeSpan> spans = {{"People set off", out.start, colour::grey},
                                 {"The last is out", out.last_out, colour::blue}};
  if (out.allowed) spans.push_back({"Time allowed", *out.allowed, colour::red});
  return spans;
}

/// A way out that is never blocked has a day or more for its upper end.
std::string minutes_text(const Interval& seconds) {
  const Interval minutes = seconds / Interval(60);
  return (minutes.upper() > 1000 && minutes.lower() < minutes.upper() / 2
              ? "at least " + format_bound(minutes.lower(), Round::down, 3)
              : span_text(minutes, 3)) +
         " min";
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
std::string people_out_picture(const PeopleOut& out, double width) {
  constexpr double row = 32;  // pixels
  const std::vector<TimeSpan> spans = time_spans(out);
  const double rows = row * static_cast<double>(spans.size());
  const double curve_height = out.curve.empty() ? 0 : 110;
  double people = out.curve.empty() ? 0 : out.curve.back().people;
  if (!out.slower_curve.empty()) people = std::max<double>(people, out.slower_curve.back().people);
  const double per_pixel = out.curve.empty() ? 1 : people / curve_height;
  const double height = curve_height + rows + 6;
  Axis up{out.curve.empty() ? "" : "people out", 0, height * per_pixel};
  up.last_tick = people;
  Plot plot(minutes_axis(out), up, width, height);
  double top = up.to;
  for (const auto& [words, time, colour] : spans) {
    const Rect whole{time.lower() / 60, time.upper() / 60, 0, top - 20 * per_pixel};
    const bool is_on_axis = whole.x0 <= plot.across().to;
    if (is_on_axis) {
      plot.path(polygon_of(whole).rings, true, fill(colour, 0.08) + R"( stroke-opacity="0.4")");
      plot.bar({whole.x0, whole.x1, top - 29 * per_pixel, whole.z1}, colour);
    }
    const bool is_right = plot.across().share_of(whole.x0) > 0.5;
    plot.label({is_right ? whole.x1 : whole.x0, top - 11 * per_pixel},
               words + ": " + minutes_text(time), is_right ? "end" : "start", {}, colour);
    if (whole.x1 > plot.across().to)
      plot.label({plot.across().to, top - 24 * per_pixel}, "\u25B6", "start", {2, 0}, colour);
    top -= row * per_pixel;
  }
  if (!out.curve.empty()) draw_curves(plot, out);
  return plot.svg(people_out_title);
}

Table people_out_table(const PeopleOut& out) {
  Table table{{"Event", "Time from the start of the fire"}};
  for (const TimeSpan& span : time_spans(out))
    table.rows.push_back({span.words, minutes_text(span.time)});
  const int all = out.curve.empty() ? 0 : out.curve.back().people;
  int quarters = 0;
  auto at = table.rows.begin() + 1;
  for (const auto& [people, time] : out.curve) {
    if (4 * people / all == quarters) continue;
    quarters = 4 * people / all;
    at = table.rows.insert(
             at, {fmt::format("{} of {} people are out", people, all), minutes_text(time)}) +
         1;
  }
  return table;
}

}  // namespace

std::string span_text(const Interval& range, int digits) {
  const std::string lower = format_bound(range.lower(), Round::down, digits);
  const std::string upper = format_bound(range.upper(), Round::up, digits);
  return lower == upper ? lower : lower + " to " + upper;
}

void add_people_out(Document& document, const Declaration& declaration, FigureNumbers numbers) {
  const Premises& premises = *declaration.premises;
  if (!declaration.people_out)
    return document.say("People out against time is not drawn, because " + premises.why_no_times +
                        ".");
  const PeopleOut& out = *declaration.people_out;
  const std::string caption = fmt::format(
      "{} Each range holds all that the inputs allow. {} {}",
      out.curve.empty()
          ? "The case has no floor plan, so no evacuation is simulated and there is no curve."
          : "A simulation, not a proof: everyone sets off together, and no way is blocked.",
      out.allowed ? "The time allowed is 0.8 of the time until the way out is blocked."
                  : "No one time is allowed, as each space is blocked in its turn.",
      premises.times->remark);
  document.add(drawn_figure([&](double width) { return people_out_picture(out, width); },
                            std::string(trimmed(caption)), {people_out_title}));
  if (numbers == FigureNumbers::tabled) document.add(people_out_table(out));
}

}  // namespace riskbound
