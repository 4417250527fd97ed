#include "riskbound/report/declaration_report.hpp"

#include "declaration_support.hpp"
#include "page_support.hpp"

namespace riskbound {
namespace {

std::string declaration_of(const DeclaredCase& own) {
  return declaration_html(own.loaded, own.assessment, own.declaration, quick_run());
}

std::string note_of(const DeclaredCase& own) {
  return calculation_note_html(
      own.loaded, own.assessment,
      compile_dossier(own.loaded, own.assessment, false, quick_run().options), own.declaration,
      quick_run());
}

}  // namespace

TEST_CASE("a declaration reads as compliance only if the usual limit is proved to be met") {
  const auto page_with = [](const std::string& limits,
                            const std::vector<std::string>& settings = {}) {
    return declaration_of(DeclaredCase(
        replaced(checked_school(pupils_with_sprinklers), "{ standard = 'ru-123fz' }", limits),
        settings));
  };
  const std::string usual = "{ standard = 'ru-123fz' }";
  const std::string met = page_with(usual);
  CHECK_SAYS(seen_on(met), "Finding: the limit is met\n");
  CHECK_SAYS(met, "class=\"verdict complies\"");
  CHECK_SAYS(seen_on(met), "not an official form");
  CHECK_SAYS(seen_on(met), "Name and position\nDate\nSignature");
  const std::string doubted = seen_on(page_with(usual, {"evacuation_probability=1"}));
  CHECK_SAYS(doubted, "only on the conditions below");
  CHECK_SAYS(doubted, "above the method's ceiling");

  const auto check_denied = [](const std::string& page, const std::string& reason) {
    CHECK_SAYS(seen_on(page), reason);
    CHECK_FALSE(has(page, "class=\"verdict complies"));
    CHECK_FALSE(has(page, "the limit is met"));
  };
  check_denied(page_with(""), "sets no limit on one person's risk");
  check_denied(page_with("", {"presence=0.005"}), "under an hour a day");
  check_denied(page_with("{ quantity = 'expected_deaths', at_most = '1 1/yr' }"), "sets no limit");
  check_denied(page_with("{ standard = 'ru-123fz-staff' }"), "1e-4 a year, which is looser");
  check_denied(page_with(usual + ", { quantity = 'expected_deaths', at_most = '1e-9 1/yr' }"),
               "Finding: a limit is broken");
  check_denied(page_with(usual, {"evacuation_probability=[0.5, 0.999]"}),
               "Finding: compliance is not shown\n");
  check_denied(page_with(usual, {"occupants=2.000"}), "Finding: compliance is not shown\n");
}

TEST_CASE("the pages of a drawn school") {
  const DeclaredCase school(read_all(case_path("two-storey-school.toml")));
  const std::string declaration = seen_on(declaration_of(school));
  CHECK_SAYS(declaration, "compliance is not proved, as the result rests on a simulation");
  CHECK_SAYS(declaration, "304|2|15|2|2|3.6 m|");
  CHECK_SAYS(declaration, "Time until people set off|1 to 1.5 min|declared|");
  CHECK_SAYS(declaration, "Chance of getting out in time|~0.999|by simulation|");
  CHECK_SAYS(declaration, "Time allowed: 4.8 to 6.4 min");
  CHECK_SAYS(declaration, "A simulation, not a proof");
  const std::string note = seen_on(note_of(school));
  for (const char* part : {"To scale, with 154 people", "To scale, with 150 people",
                           "lobby|Exit 1|2.4|", "304 of 304 are out", "100|0.95304 to 0.96996|",
                           "Given.|360 to 480|", "Assumptions", "Record"})
    CHECK_SAYS(note, part);
}

TEST_CASE("each kind of building says what its figures are, or why there are none") {
  const auto said_of = [](const std::string& text, const std::vector<std::string>& settings = {}) {
    return seen_on(note_of(DeclaredCase(text, settings)));
  };
  const std::string timed = case_template("building-fire");
  CHECK_SAYS(said_of(timed), "no evacuation is simulated and there is no curve");
  CHECK_SAYS(said_of(timed, {"queue_time=7 min"}), "counts no one as out");
  const DeclaredCase never_blocked(timed, {"blocking_time=[301, 86400] s"});
  CHECK_SAYS(seen_on(note_of(never_blocked)), "Time allowed|at least 4.01 min|");
  CHECK_SAYS(seen_on(declaration_of(never_blocked)), "is blocked|at least 301 s|");
  const std::string given = said_of(checked_school(
      "fire_frequency = '4.16e-3 1/yr'\npresence = 0.5\nevacuation_probability = 0.9"));
  CHECK_SAYS(given, "not drawn, because the case gives the evacuation probability");
  CHECK_SAYS(given, "of 0.996291. The need is not drawn against occupants, because");

  const std::string counted = said_of(R"(model = "building-fire"
rooms = [{ name = "class", length = "9 m", width = "7 m", people = 20, type = "classroom" }]
doors = [{ from = "class", to = "outside", width = "1 m" }]
simulation = { fires = 2 }
inputs = { fire_frequency = "0.01 1/yr", presence = 0.5, protection_probability = 0.8, start_delay = "0 s" })");
  for (const char* part :
       {"This is none of the counted fires", "each space is blocked in its turn",
        "does not say where 1 of its rooms", "The band is level", "95 % confidence"})
    CHECK_SAYS(counted, part);
}

TEST_CASE("hostile names stay text in a building's pages") {
  std::string text = read_all(case_path("two-storey-school.toml"));
  for (const char* name : {"library", "Upper floor", "west stairs", "lobby", "(invented)"})
    text =
        replaced(text, name, std::string("</svg></title><img src=x>\\\"'&{") + name[1] + name[2]);
  const DeclaredCase school(text);
  for (const std::string& page : {declaration_of(school), note_of(school)}) {
    CHECK_FALSE(has(page, "<img"));
    CHECK_FALSE(has(page, "\"'&"));
    CHECK_SAYS(page, "&lt;img src=x&gt;&quot;&#39;&amp;");
  }
}

}  // namespace riskbound
