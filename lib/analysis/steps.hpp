#pragma once
// Steps that several commands share.

#include "riskbound/analysis/assess.hpp"
#include "riskbound/models/view.hpp"
#include "riskbound/narrowing/refiner.hpp"

namespace riskbound {

/// `options` with this fraction of the time that is left.
Options with_time_share(Options options, double fraction);

/// The share of the time left for item `index` of `count`. Early items get more than an even part,
/// because most need far less.
inline double turn_share(std::size_t index, std::size_t count) {
  return std::min(1.0, 1.5 / static_cast<double>(count - index));
}

inline bool has_ground(const Case& loaded) { return loaded.view && loaded.view->has_ground(); }

/// The regulation that some of the case's limits are from, if its model knows the sections.
std::optional<Rule> rule_of(const Case& loaded);

/// On one person's risk in a building, a year.
inline Rational usual_building_limit() { return {1, 1000000}; }

/// The evacuation probability that just meets `limit`, where the risk is `unescaped` with none.
inline Interval needed_evacuation(const Rational& limit, const Interval& unescaped) {
  return unescaped.is_zero() ? Interval(0) : max(1 - enclose(limit) / unescaped, Interval(0));
}

/// With no methods yet.
QuantityResult result_for(const Problem& problem);

MethodResult timed(const std::string& method, const Problem& problem, const Options& options);

/// Warns of a domain that is not proved whole. Throws InputError if the domain is empty.
void check_domain(Refiner& refiner, const Quantity& quantity, std::vector<std::string>& warnings);

/// `depends` says that more computing cannot help. If it may be due to the sampling error of a
/// simulation, it becomes `undecided`.
Judgement allowing_for_sampling(Judgement judgement, const Problem& problem, const Rational& limit,
                                const Options& options);

void warn_if_unconverged(const std::string& name, const Bounds& bounds,
                         std::vector<std::string>& warnings);

/// Adds bounds from bins, and the chance of breaking each limit on the quantity.
void add_bins(const Problem& problem, const Options& options, QuantityResult& result,
              Assessment& assessment);

/// "time ran out" or "the run was interrupted".
std::string why_stopped(const Deadline& deadline);

void add_warning(std::vector<std::string>& warnings, const std::string& text);

/// The ends of the input's range: exact where they are fractions, and otherwise just inside.
ExactRange exact_ends_of(const Input& input);

/// Gives both extreme witnesses few digits, and drops one that time has left too wide to state.
void tidy_witnesses(Bounds& bounds, const Problem& problem, const std::vector<Rational>& limits,
                    const Options& options);

/// The nearest value that has `digits` digits in `unit`. Both are SI.
Rational rounded_in(const WrittenUnit& unit, const Rational& si, int digits);

/// Of the numbers of `digits` digits in `unit` between `good` and `bad`, about the one nearest
/// `bad` for which `holds` is true. It is true of `good`. All in SI.
Rational furthest_good(Rational good, Rational bad, const WrittenUnit& unit, int digits,
                       const Deadline& deadline, const std::function<bool(const Rational&)>& holds);

}  // namespace riskbound
