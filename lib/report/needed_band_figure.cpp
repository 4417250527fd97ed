#include <fmt/format.h>

#include "riskbound/report/building_figures.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/number_wording.hpp"
#include "riskbound/report/plot.hpp"
#include "riskbound/report/wording.hpp"

namespace riskbound {
namespace {

constexpr const char* needed_band_title = "The needed evacuation probability against occupants";

/// The picture is of the share who do not get out, on a log scale, so 0.99 and 0.999 lie apart.
Axis nines_axis(const Declaration& declaration) {
  double least = 1e-4;
  for (const NeededBand::Part& part : declaration.band.parts)
    least = std::min(least, 1 - part.needed.upper());
  Axis axis{"evacuation probability", std::pow(10, std::floor(std::log10(std::max(least, 1e-7)))),
            1, true, true};
  axis.is_complement = true;
  return axis;
}

Path outline_of(const NeededBand& band) {
  Path upper;
  Path lower;
  for (const auto& [people, needed] : band.parts) {
    for (const double count : {people.lower(), people.upper()}) {
      upper.push_back({count, 1 - needed.upper()});
      lower.push_back({count, 1 - needed.lower()});
    }
  }
  upper.insert(upper.end(), lower.rbegin(), lower.rend());
  return upper;
}

void mark_own_building(Plot& plot, const Declaration& declaration) {
  const Interval& people = *declaration.people;
  const Point best{people.lower(), 1 - declaration.evacuation.upper()};
  const Point worst{people.upper(), 1 - declaration.evacuation.lower()};
  plot.path({{best, {worst.x, best.z}, worst, {best.x, worst.z}}}, true, fill(colour::ink, 0.3));
  for (const Point& corner : {best, worst}) plot.dot(corner, 3.5, colour::ink);
  plot.legend(fmt::format("this building: {} people, {}{}", span_text(people, 6),
                          chance_span_text(declaration.evacuation),
                          declaration.is_evacuation_simulated ? " by simulation" : ""),
              colour::ink);
}

std::string needed_band_picture(const Declaration& declaration, double width) {
  const NeededBand& band = declaration.band;
  const Axis across{"occupants (log scale)",
                    std::pow(10, std::floor(std::log10(band.parts.front().people.lower()))),
                    std::pow(10, std::ceil(std::log10(band.parts.back().people.upper()))), true};
  Plot plot(across, nines_axis(declaration), width, 170);
  plot.path({outline_of(band)}, true, fill(colour::blue, 0.3));
  plot.legend("the need is proved to lie here", "#a9c3de");
  const Rational& ceiling = declaration.premises->best_evacuation;
  const double height = nearest_double(1 - ceiling);
  plot.path({{{across.from, height}, {across.to, height}}}, false, stroke(colour::red, 1.5, true));
  plot.legend("the method's ceiling, " + exact_text(ceiling), colour::red);
  mark_own_building(plot, declaration);
  if (1 - band.parts.back().needed.upper() < plot.up().from)
    plot.legend("Where the band meets the top edge, it goes higher still.", nullptr);
  return plot.svg(needed_band_title);
}

}  // namespace

void add_needed_band(Document& document, const Declaration& declaration, FigureNumbers numbers) {
  const NeededBand& band = declaration.band;
  const std::string own = fmt::format(
      "For a risk of at most {}, this building needs an evacuation probability of {}.",
      with_unit(declaration.limit, "1/yr"), chance_span_text(declaration.needed, Round::up));
  if (band.parts.empty())
    return document.say(
        fmt::format("{} The need is not drawn against occupants, because {}.", own, band.why_none));
  document.add(drawn_figure([&](double width) { return needed_band_picture(declaration, width); },
                            own +
                                " A probability above the band is enough whatever the other inputs "
                                "are, and one below it never is. The picture is no verdict." +
                                (band.is_flat ? " The band is level, as this case's frequency of "
                                                "fires does not follow its occupants."
                                              : ""),
                            {needed_band_title}));
  if (numbers == FigureNumbers::left_out || band.is_flat) return;
  Table table{{"Occupants", "Needed evacuation probability (proved)"}};
  for (const auto& [people, needed] : band.round_counts)
    table.rows.push_back({span_text(people, 12), chance_span_text(needed, Round::up)});
  document.add(table);
}

}  // namespace riskbound
