#include "riskbound/report/number_wording.hpp"

#include "riskbound/formats/shown_values.hpp"
#include "riskbound/report/wording.hpp"

namespace riskbound {
namespace {

constexpr int most_shown_digits = 17;

std::string outward_text(double end, const WrittenUnit& unit, Round direction, int digits) {
  if (!std::isfinite(end)) return format_bound(end, direction);
  return exact_text(to_significant(unit.written_of(Rational(end)), digits, direction));
}

/// The decimal to which all of `value` rounds: at `digits` if `suits` allows, and else at more or
/// fewer.
std::optional<Rational> common_rounding(const Interval& value, const WrittenUnit& unit, int digits,
                                        const std::function<bool(const Rational&)>& suits) {
  if (!value.is_bounded()) return std::nullopt;
  const auto at = [&](int count) -> std::optional<Rational> {
    const Rational lower = to_significant(unit.written_of(Rational(value.lower())), count);
    const Rational upper = to_significant(unit.written_of(Rational(value.upper())), count);
    return lower == upper && suits(lower) ? std::optional(lower) : std::nullopt;
  };
  for (int count = digits; count <= most_shown_digits; ++count) {
    if (auto number = at(count)) return number;
  }
  for (int count = digits - 1; count >= 3; --count) {
    if (auto number = at(count)) return number;
  }
  return std::nullopt;
}

}  // namespace

std::string value_text(const Interval& value, const std::string& unit, int digits) {
  if (const auto number = common_rounding(value, {}, digits, [](const Rational&) { return true; }))
    return with_unit(*number, unit);
  return with_unit("between " + format_bound(value.lower(), Round::down, digits) + " and " +
                       format_bound(value.upper(), Round::up, digits),
                   unit);
}

std::string span_text(const Interval& range, int digits) {
  std::string lower = format_bound(range.lower(), Round::down, digits);
  const std::string upper = format_bound(range.upper(), Round::up, digits);
  if (lower == upper) return lower;
  return is_one_value(range) ? rounded_text(midpoint(range), digits) : lower + " to " + upper;
}

std::string chance_span_text(const Interval& chance, std::optional<Round> of_one_value) {
  const auto end = [](double value, std::optional<Round> direction) {
    return exact_text(1 - to_significant(1 - Rational(std::clamp(value, 0.0, 1.0)), 4, direction));
  };
  std::string lower = end(chance.lower(), Round::up);
  const std::string upper = end(chance.upper(), Round::down);
  if (lower == upper) return lower;
  if (!is_one_value(chance)) return lower + " to " + upper;
  if (of_one_value) return of_one_value == Round::up ? upper : lower;
  return "\u2248\u00A0" + end(chance.upper(), std::nullopt);
}

BesideLimit::BesideLimit(const VerdictResult& verdict, int digits)
    : unit_(verdict.limit.written.value_or(WrittenUnit{verdict.unit})),
      limit_(unit_.written_of(verdict.limit.at_most)),
      digits_(digits) {}

std::string BesideLimit::limit() const { return with_unit(limit_, unit_.name); }

std::string BesideLimit::range(const Interval& range) const {
  return with_unit("[" + outward_text(range.lower(), unit_, Round::down, digits_) + ", " +
                       outward_text(range.upper(), unit_, Round::up, digits_) + "]",
                   unit_.name);
}

std::optional<Rational> BesideLimit::short_bound(double end, Round direction) const {
  for (int count = digits_; count <= most_shown_digits && std::isfinite(end); ++count) {
    const Rational bound = to_significant(unit_.written_of(Rational(end)), count, direction);
    if ((bound <= limit_) == (direction == Round::up)) return bound;
  }
  return std::nullopt;
}

std::string BesideLimit::at_most(double upper) const {
  return "at most " + with_unit(short_bound(upper, Round::up).value_or(limit_), unit_.name);
}

std::string BesideLimit::at_least(double lower) const {
  const auto bound = short_bound(lower, Round::down);
  return bound ? "at least " + with_unit(*bound, unit_.name) : "above " + limit();
}

std::string BesideLimit::value(const Interval& value, bool meets) const {
  const auto is_on_its_side = [&](const Rational& x) { return (x <= limit_) == meets; };
  if (const auto number = common_rounding(value, unit_, digits_, is_on_its_side))
    return with_unit(*number, unit_.name);
  const auto far_end = [&](double end, Round direction) {
    return with_unit(outward_text(end, unit_, direction, digits_), unit_.name);
  };
  return meets ? at_most(value.upper()) + " and at least " + far_end(value.lower(), Round::down)
               : at_least(value.lower()) + " and at most " + far_end(value.upper(), Round::up);
}

}  // namespace riskbound
