#pragma once
// Computed numbers as text that is true as printed, in the unit of the limit beside them.

#include "riskbound/analysis/assess.hpp"

namespace riskbound {

/// A value that lies in `value`: one number, correctly rounded to the digits shown; or if too few
/// digits are known, "between A and B".
std::string value_text(const Interval& value, const std::string& unit, int digits);

/// Whether its ends differ by no more than rounding would make them.
inline bool is_one_value(const Interval& x) {
  return x.is_bounded() && width(x) <= 1e-13 * magnitude(x);
}
/// "A to B", rounded outward; or one value, marked if it is rounded.
std::string span_text(const Interval& range, int digits);
/// The same for a chance, with the digits that tell it from 1.
/// A single value is rounded to nearest, unless `of_one_value` says otherwise.
std::string chance_span_text(const Interval& chance, std::optional<Round> of_one_value = {});

/// Each text has the unit in which the limit was written, and enough digits to keep the number on
/// its own side of the limit.
class BesideLimit {
 public:
  BesideLimit(const VerdictResult& verdict, int digits);

  [[nodiscard]] std::string limit() const;
  [[nodiscard]] std::string range(const Interval& range) const;
  /// "at most X", for values that are proved to meet the limit and are at most `upper`.
  [[nodiscard]] std::string at_most(double upper) const;
  /// "at least X" or "above X", for values that are proved to break it and are at least `lower`.
  [[nodiscard]] std::string at_least(double lower) const;
  /// As `value_text`, for a value that is proved to meet the limit, or to break it.
  [[nodiscard]] std::string value(const Interval& value, bool meets) const;

 private:
  /// Nothing if no decimal of up to 17 digits is on the same side as the values.
  [[nodiscard]] std::optional<Rational> short_bound(double end, Round direction) const;

  WrittenUnit unit_;
  Rational limit_;  ///< in that unit
  int digits_;
};

}  // namespace riskbound
