#include "declaration_support.hpp"
#include "plan_support.hpp"
#include "riskbound/expression/load_watch.hpp"

namespace riskbound {
namespace {

using UnescapedRisk = std::function<Rational(const Rational& people)>;

/// Of the checked school, with no sprinklers.
Rational risk_of_pupils(const Rational& people) {
  return people * decimal("4.16e-5") * decimal("0.5") * decimal("0.1296");
}

/// At both ends and in the middle of every part, with no tolerance.
void check_band_holds(const NeededBand& band, const UnescapedRisk& risk) {
  REQUIRE_MESSAGE(!band.parts.empty(), band.why_none);
  int misses = 0;
  for (const auto* parts : {&band.parts, &band.round_counts}) {
    for (const auto& [people, needed] : *parts) {
      for (const double count : {people.lower(), midpoint(people), people.upper()}) {
        const Rational exact = std::max<Rational>(0, 1 - decimal("1e-6") / risk(Rational(count)));
        misses += Rational(needed.lower()) <= exact && exact <= Rational(needed.upper()) ? 0 : 1;
      }
    }
  }
  CHECK(misses == 0);
  for (std::size_t i = 1; i < band.parts.size(); ++i)
    misses += band.parts[i].people.lower() == band.parts[i - 1].people.upper() ? 0 : 1;
  CHECK(misses == 0);
}

Interval needed_for(const NeededBand& band, double people) {
  const auto found = std::ranges::find_if(band.round_counts, [&](const NeededBand::Part& part) {
    return part.people.lower() == people;
  });
  REQUIRE(found != band.round_counts.end());
  return found->needed;
}

std::string hall_case(int people, double door, const std::string& simulation = "") {
  return plan_case({{{"hall", Space::Kind::room, 20, 10, 3, people}}, {{0, {}, door, 20, 0}}}) +
         simulation;
}

}  // namespace

TEST_CASE("the needed band holds the exact need, and gives the published values") {
  const std::string school = checked_school(pupils_with_sprinklers);
  const NeededBand with = DeclaredCase(school).declaration.band;
  check_band_holds(with, [](const Rational& n) -> Rational { return risk_of_pupils(n) / 10; });
  CHECK(is_near(needed_for(with, 100), 0.96290, 0.96290, 5e-6));
  CHECK(is_near(needed_for(with, 1000), 0.99629, 0.99629, 5e-6));
  const NeededBand without = DeclaredCase(school, {"sprinkler_reliability=0"}).declaration.band;
  check_band_holds(without, risk_of_pupils);
  CHECK(is_near(needed_for(without, 100), 0.99629, 0.99629, 5e-6));
  CHECK(is_near(needed_for(without, 1000), 0.999629, 0.999629, 5e-7));

  const NeededBand ranged =
      DeclaredCase(school, {"sprinkler_reliability=[0, 0.9]"}).declaration.band;
  check_band_holds(ranged, risk_of_pupils);
  check_band_holds(ranged, [](const Rational& n) -> Rational { return risk_of_pupils(n) / 10; });
  CHECK(is_near(needed_for(ranged, 100), 0.96290, 0.99629, 1e-5));
}

TEST_CASE("the needed band follows the occupants only as the case does") {
  const auto band_of = [](const std::string& inputs) {
    return DeclaredCase(checked_school("evacuation_probability = 0.999\n" + inputs))
        .declaration.band;
  };
  const NeededBand level =
      band_of("occupants = 400\nfire_frequency = '4.16e-3 1/yr'\npresence = 0.5");
  CHECK(level.is_flat);
  check_band_holds(level, [](const Rational&) { return risk_of_pupils(100); });

  const NeededBand squared =
      band_of("occupants = 400\nfire_frequency = 'occupants^2 * (4.16e-5 1/yr)'\npresence = 0.5");
  CHECK_FALSE(squared.is_flat);
  check_band_holds(squared, [](const Rational& n) { return risk_of_pupils(n * n); });

  const std::string each = "frequency_per_person = '4.16e-5 1/yr'\n";
  check_band_holds(band_of(each + "pupils = 380\noccupants = 'pupils + 20'\npresence = 0.5"),
                   risk_of_pupils);
  check_band_holds(band_of(each + "occupants = 0\npresence = 0.5"), risk_of_pupils);

  // Above 800 people this presence would pass 1.
  const NeededBand near = band_of(each + "occupants = 400\npresence = 'occupants / 800'");
  check_band_holds(near, [](const Rational& n) { return risk_of_pupils(n * n / 400); });
  CHECK(near.parts.back().people.upper() == 600);
  CHECK_SAYS(band_of(each + "occupants = 400\npresence = 'occupants / 400'").why_none,
             "other numbers of occupants");
  CHECK_SAYS(band_of("fire_frequency = '0.01 1/yr'\npresence = 0.5").why_none, "no occupants");
}

TEST_CASE("the curve conserves people, and ends at the delay and the evacuation time") {
  for (const int people : {60, 333}) {
    const DeclaredCase hall(hall_case(people, 1, "walking_speed = '[50, 100] m/min'"));
    const PeopleOut& out = hall.declaration.people_out.value();
    const Interval walk = range_of(hall.loaded, "evacuation_time");
    CHECK(out.curve.back().people == people);
    CHECK(hall.declaration.premises->times->drill->doors.front().people == people);
    CHECK(std::ranges::is_sorted(out.curve, {}, [](const auto& at) { return at.time.upper(); }));
    CHECK(out.curve.front().time.lower() >= 60);
    CHECK(is_near(out.curve.back().time, 60 + walk.lower(), 60 + walk.upper(), 1e-5));
    CHECK(out.curve.back().time.upper() <= out.last_out.upper());
    CHECK(is_near(walk.upper(), 2 * walk.lower(), 1e-9));
    CHECK(holds(*out.allowed, exactly("288")));
  }
}

TEST_CASE("the last is out no sooner than a lone walk, or a far slower crowd") {
  const DeclaredCase lone(hall_case(1, 1));
  const PeopleOut& one = lone.declaration.people_out.value();
  CHECK(one.curve.back().time.upper() < one.last_out.lower());
  CHECK(is_near(one.last_out.upper(), 60 + range_of(lone.loaded, "evacuation_time").upper(), 1e-9));
  CHECK_SAYS(lone.declaration.premises->times->remark, "A lone person");

  int people = 20;
  while (people < 60 && !has(risk_conditions(from_text(hall_case(people, 1))), "edge of jam"))
    people += 2;
  const DeclaredCase edge(hall_case(people, 1));
  const PeopleOut& out = edge.declaration.people_out.value();
  REQUIRE_FALSE(out.slower_curve.empty());
  CHECK(out.curve.back().people == people);
  CHECK(is_near(out.slower_curve.back().time.upper(), out.last_out.upper(), 1e-5));
}

TEST_CASE("with no floor plan there is no curve") {
  const Declaration timed = DeclaredCase(case_template("building-fire")).declaration;
  CHECK(timed.people_out.value().curve.empty());
  CHECK(is_near(timed.people_out.value().last_out, 210, 270, 1e-12));
  CHECK_FALSE(DeclaredCase(checked_school(pupils_with_sprinklers)).declaration.people_out);
  const Case tank = from_text(case_template("tank-explosion"));
  CHECK_FALSE(compile_declaration(tank, {}, nullptr, {}));
  CHECK_FALSE(compile_declaration(formula_case("1", {}), {}, nullptr, {}));
}

TEST_CASE("out of time, a declaration gives reasons in place of figures") {
  const DeclaredCase school(read_all(case_path("school.toml")));
  Options late;
  late.effort.deadline = Deadline(0);
  const Reload never = [](const std::vector<std::string>&) -> Case {
    throw std::logic_error("it was loaded again");
  };
  const Declaration hurried =
      compile_declaration(school.loaded, school.assessment, never, late).value();
  CHECK(hurried.band.parts.empty());
  CHECK(hurried.band.why_none == "time ran out");
  CHECK(hurried.finding == Declaration::Finding::broken);
  CHECK(holds(hurried.needed, exactly("1 - 1e-6 / (950 * 4.16e-5 * 0.5 * 0.16)")));

  const Reload slow = [](const std::vector<std::string>&) -> Case { throw OutOfTime("", {}); };
  CHECK(compile_declaration(school.loaded, school.assessment, slow, {}).value().band.why_none ==
        "time ran out");
}

}  // namespace riskbound
