#pragma once
// The figures of a building's declaration. One that cannot be drawn is replaced by its reason.

#include "riskbound/analysis/declaration.hpp"
#include "riskbound/report/document.hpp"
#include "riskbound/report/number_wording.hpp"

namespace riskbound {

/// A way out that a simulator never blocks has most of a day, or more, for its upper end. Only the
/// lower end of such a time is shown.
inline bool is_open_ended(const Interval& seconds) {
  return seconds.upper() > 60000 && seconds.lower() < seconds.upper() / 2;
}

/// Without the unit, which is so many seconds.
inline std::string time_span_text(const Interval& seconds, double unit, int digits) {
  const Interval time = seconds / Interval(unit);
  return is_open_ended(seconds) ? "at least " + format_bound(time.lower(), Round::down, digits)
                                : span_text(time, digits);
}
inline std::string minutes_text(const Interval& seconds) {
  return time_span_text(seconds, 60, 3) + " min";
}

enum class FigureNumbers { left_out, tabled };

void add_people_out(Document& document, const Model& model, const Declaration& declaration,
                    FigureNumbers numbers);
void add_needed_band(Document& document, const Declaration& declaration, FigureNumbers numbers);
/// Each drawn floor, all to one scale.
void add_floor_plans(Document& document, const Premises& premises);

}  // namespace riskbound
