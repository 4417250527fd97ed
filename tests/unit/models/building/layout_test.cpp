#include "plan_support.hpp"
#include "riskbound/models/premises.hpp"

namespace riskbound {
namespace {

const std::string layout_inputs = R"(
[inputs]
fire_frequency = "0.01 1/yr"
presence = 0.5
protection_probability = 0.87
start_delay = "1 min"
blocking_time = "6 min"
[[limits]]
standard = "ru-123fz"
)";

const std::string layout_floors = R"(format = 2
model = "building-fire"
floors = [{ name = "ground", drawing = "time_step.png", drawing_width = "48.5 m", drawing_x = "-2 m" },
          { name = "class" }]
)";

/// A classroom upstairs, then stairs, and a hall with the exit.
const std::string drawn_house = layout_floors + R"(rooms = [
{ name = "class", length = "8 m", width = "6 m", people = 20, floor = "class", x = "-8 m", y = "0 m" },
{ name = "stairs", kind = "stairs", length = "9 m", width = "1.5 m", floor = "class", x = "0 m", y = "0 m", footprint = ["5 m", "3 m"] },
{ name = "hall", kind = "corridor", length = "10 m", width = "3 m", floor = "ground", x = "5 m", y = "0 m", runs = "down" }]
doors = [
{ from = "class", to = "stairs", width = "1 m" },
{ from = "stairs", to = "hall", width = "1.5 m" },
{ from = "hall", to = "outside", width = "1.5 m" }]
[simulation]
time_step = "0.25 s"
)" + layout_inputs;

}  // namespace

TEST_CASE("where a plan is drawn changes no result") {
  std::string plain = drawn_house;
  for (const char* keys : {R"(, floor = "class", x = "-8 m", y = "0 m")",
                           R"(, floor = "class", x = "0 m", y = "0 m", footprint = ["5 m", "3 m"])",
                           R"(, floor = "ground", x = "5 m", y = "0 m", runs = "down")"}) {
    plain = replaced(plain, keys, "");
    const Interval time = range_of(from_text(plain), "evacuation_time");
    CHECK(time.upper() == range_of(from_text(drawn_house), "evacuation_time").upper());
  }
  CHECK(risk_conditions(from_text(plain)) == risk_conditions(from_text(drawn_house)));
}

TEST_CASE("floors with no rooms yet load") {
  const Case loaded = from_text(
      layout_floors + replaced(layout_inputs, "presence", "evacuation_time = '1 min'\npresence"));
  CHECK(range_of(loaded, "evacuation_time").upper() == 60);
}

TEST_CASE("the names of floors and drawings do not hide a key from --set") {
  LoadOptions options;
  options.settings = {"class height=4 m", "time_step=0.1 s"};
  CHECK_NOTHROW(parse_case(drawn_house, case_path("test.toml"), options));
}

TEST_CASE("a drawing that contradicts the simulated plan is a condition") {
  const std::string school = read_all(case_path("two-storey-school.toml"));
  const auto said_of = [&](const std::string& from, const std::string& to) {
    return risk_conditions(from_text(replaced(school, from, to)));
  };
  CHECK(risk_conditions(from_text(school)).empty());
  CHECK_SAYS(said_of(R"(enters_at = "23 m")", R"(enters_at = "18 m")"),
             "door from 'staff room' to 'lower corridor' are drawn 5 m apart");
  CHECK(said_of(R"(x = "27 m", y = "10 m")", R"(x = "27 m", y = "11 m")").empty());
  CHECK_SAYS(said_of(R"(runs = "down")", R"(runs = "up")"), "'lobby' are drawn 8 m apart");
  CHECK_SAYS(said_of(R"("library", to = "upper corridor")", R"("library", to = "lower corridor")"),
             "joins the floors 'Upper floor' and 'Ground floor' with no stairs");
  CHECK_SAYS(said_of(R"("dining hall", to = "outside")", R"("library", to = "outside")"),
             "The exit from 'library' is on the floor 'Upper floor', above 'Ground floor'");
  CHECK(said_of(R"(x = "27 m", y = "10 m")", R"(x = "26.6 m", y = "10 m")").empty());
  CHECK_SAYS(said_of(R"(x = "27 m", y = "10 m")", R"(x = "26.2 m", y = "10 m")"),
             "'lobby' and 'staff room' are drawn over one another");
}

TEST_CASE("an exit at the far end of stairs is on the floor that they lead to") {
  const std::string way_in = R"({ from = "stairs", to = "hall", width = "1.5 m" },)";
  const std::string by_stairs =
      replaced(drawn_house, R"("hall", to = "outside")", R"("stairs", to = "outside")");
  CHECK_SAYS(
      risk_conditions(from_text(replaced(
          by_stairs, way_in, way_in + R"({ from = "class", to = "outside", width = "1 m" },)"))),
      "The exit from 'class' is on the floor 'class', above 'ground'");
  const Case loaded = from_text(by_stairs);
  CHECK(loaded.view->premises(loaded.model, {})->floors.front().doors.back().exit_number == 1);
  const std::string from_below =
      replaced(replaced(by_stairs, R"("stairs", length = "9 m", width = "1.5 m", floor = "class")",
                        R"("stairs-up", length = "9 m", width = "1.5 m", floor = "ground")"),
               way_in, way_in + R"({ from = "class", to = "outside", width = "1 m" },)");
  CHECK(risk_conditions(from_text(from_below)).empty());
}

TEST_CASE("an exit at the top of stairs is on the upper floor") {
  CHECK_SAYS(risk_conditions(from_text(replaced(
                 drawn_house, "doors = [",
                 R"(doors = [{ from = "stairs", to = "outside", width = "1 m", at = "0 m" },)"))),
             "The exit from 'stairs' is on the floor 'class', above 'ground'");
}

TEST_CASE("an exit that another room covers in part is a condition") {
  const auto said_with_store_at = [](const std::string& y) {
    return risk_conditions(from_text(layout_floors + R"(rooms = [
{ name = "hall", length = "20 m", width = "10 m", people = 20, floor = "ground", x = "0 m", y = "0 m" },
{ name = "store", length = "5 m", width = "5 m", floor = "ground", x = "20.3 m", y = ")" +
                                     y + R"(" }]
doors = [{ from = "hall", to = "outside", width = "2 m", across = "3 m" },
         { from = "store", to = "outside", width = "1 m" }])" +
                                     layout_inputs));
  };
  CHECK_SAYS(said_with_store_at("3.1 m"), "An exit from 'hall' is drawn as opening into 'store'");
  CHECK(said_with_store_at("4 m") ==
        "The floor 'class' has no rooms, so no one is simulated as leaving it.\n");
}

TEST_CASE("a blocking time of some other room than the plan's is a condition") {
  CHECK_SAYS(risk_conditions(from_text(replaced(drawn_house, R"(blocking_time = "6 min")",
                                                "room_type = 'classroom'\nroom_length = '40 "
                                                "m'\nroom_width = '30 m'\nroom_height = '6 m'"))),
             "not of any room of the floor plan");
}

TEST_CASE("types that a given blocking time makes idle still say their own time") {
  const std::string typed = replaced(drawn_house, "people = 20", "people = 20, type = 'classroom'");
  const Interval own =
      range_of(from_text(replaced(typed, R"(blocking_time = "6 min")", "")), "blocking_time");
  const Case given = from_text(typed);
  CHECK_SAYS(risk_conditions(given),
             "'class' would be blocked about " + format_number(own.lower(), 2) + " s after");
  CHECK(given.inputs.size() == from_text(drawn_house).inputs.size());
}

TEST_CASE("a door is drawn where it is simulated, whichever way its room runs") {
  for (const auto& [runs, expected] :
       {std::pair("right", Point{8, 1}), std::pair("left", Point{12, 1}),
        std::pair("down", Point{6, 3}), std::pair("up", Point{6, 7})}) {
    const Case loaded = from_text(
        replaced(replaced(replaced(drawn_house, R"("down")", '"' + std::string(runs) + '"'),
                          R"(to = "hall")", R"(to = "hall", enters_across = "0 m")"),
                 R"(to = "outside")", R"(to = "outside", at = "3 m", across = "1 m")"));
    const auto premises = loaded.view->premises(loaded.model, {});
    REQUIRE(premises->floors.size() == 2);
    const DrawnFloor::Opening& exit = premises->floors[0].doors.back();
    CHECK(exit.exit_number == 1);
    CHECK(is_near(exit.middle.x, expected.x, 1e-12));
    CHECK(is_near(exit.middle.z, expected.z, 1e-12));
  }
}

TEST_CASE("bad layout keys are refused in plain words") {
  const auto said_of = [](const std::string& from, const std::string& to) {
    return refusal_of(replaced(drawn_house, from, to));
  };
  CHECK_SAYS(said_of(R"(x = "-8 m", )", ""), "'class' has no 'x': give 'floor', 'x' and 'y'");
  CHECK_SAYS(said_of(R"(floor = "ground")", R"(floor = "grond")"), "unknown floor 'grond'");
  CHECK_SAYS(said_of(R"({ name = "class" })", R"({ name = "ground" })"), "already a floor named");
  CHECK_SAYS(said_of("-8 m", "[1, 2] m"), "'x' must be one number");
  CHECK_SAYS(said_of(R"("-8 m")", "-8"), "unit");
  CHECK_SAYS(said_of(R"("down")", R"("north")"), "north");
  CHECK_SAYS(said_of(R"(runs = "down")", R"(footprint = ["1 m", "1 m"])"), "only stairs");
  CHECK_SAYS(said_of(R"(["5 m", "3 m"])", R"("5 m")"), "to the right and down");
  CHECK_SAYS(said_of(R"(["5 m", "3 m"])", R"(["5 m", "0 m"])"), "footprint");
  CHECK_SAYS(said_of("48.5 m", "0 m"), "drawing_width");
  CHECK_SAYS(said_of(R"("time_step.png")", "3"), "name of a picture's file");
  CHECK_SAYS(said_of("drawing_x", "drawing_z"), "unknown key");
}

}  // namespace riskbound
