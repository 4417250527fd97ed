// The program as users run it, on shipped and generated cases.

#include <fstream>
#include <numbers>
#include <random>

#include "runner.hpp"

namespace riskbound::bench {
namespace {

/// A ragged outline about 20 km across, under the Dnepr's track.
std::string write_outline(const Runner& runner, bool is_populated) {
  constexpr int vertices = 10000;
  std::ofstream text(runner.path("outline.toml"));
  text << "model = 'launch'\n[[failures]]\nprobability = 0.008\ntiming = [[0, 60, "
          "1]]\n[[failures.debris]]\nradius = '150 m'\nimpacts = '"
       << shipped("dnepr-impacts.csv").string() << "'\n[[places]]\nunit = 'km'\n"
       << (is_populated ? "population = 5000\n" : "") << "polygon = [\n";
  for (int i = 0; i < vertices; ++i) {
    const double angle = 2 * std::numbers::pi * i / vertices;
    const double reach =
        10 + 2 * std::sin(7 * angle) + 0.3 * std::sin(131 * angle) + 0.02 * std::sin(1777 * angle);
    text << fmt::format("[{:.5f}, {:.5f}],\n", 20 + reach * std::cos(angle),
                        3 + reach * std::sin(angle));
  }
  text << "]\n";
  return runner.path("outline.toml");
}

std::string write_buildings(const Runner& runner) {
  std::mt19937 random(1);
  std::ofstream table(runner.path("buildings.csv"));
  table << "name,district,latitude,longitude,people,frequency_per_person "
           "[1/yr],presence,sprinkler_reliability,detection_reliability,"
           "warning_reliability,smoke_control_reliability,evacuation_time [s],start_delay "
           "[s],blocking_time [s]\n";
  for (int i = 0; i < 10000; ++i) {
    const auto people = 50 + random() % 1000;
    const auto walk = 60 + random() % 200;
    const auto block = 300 + random() % 200;
    table << fmt::format(
        R"(school {},district {},56.{},53.{},"[{}, {}]",4.16e-5,0.5,{},"[0.75, 0.85]",0.8,0.8,"[{}, {}]","[60, 120]","[{}, {}]")"
        "\n",
        i, i % 30, 1000 + random() % 9000, 1000 + random() % 9000, people, people + 50,
        i % 2 == 0 ? "0" : "0.9", walk, walk + 40, block, block + 100);
  }
  return runner.path("buildings.csv");
}

}  // namespace

void portal_pages(const std::filesystem::path& folder) {
  const Runner runner(folder, "/usr/bin/env");
  runner.run("the portal", {"RISKBOUND_PROGRAM=" RISKBOUND_BINARIES "/riskbound", "python3",
                            RISKBOUND_SOURCE "/tests/portal/benchmark.py"});
  std::ifstream output = runner.output();
  for (std::string line; std::getline(output, line);) std::puts(line.c_str());
}

void whole_processes(const std::filesystem::path& folder) {
  const Runner runner(folder);
  for (const std::string name : {"tank.toml", "dnepr.toml", "near-pad.toml"})
    runner.time("assess " + name, {"assess", shipped(name).string()}, 5);
  runner.time("10000 vertices, populated", {"assess", write_outline(runner, true)});
  runner.time("10000 vertices, hit_probability", {"assess", write_outline(runner, false)});
  runner.time("rank 10000 buildings", {"rank", write_buildings(runner)});
  runner.time("1000 fires, 1000 people",
              {"assess", shipped("three-storey-school.toml").string(), "--set", "fires=1000"});
  std::vector<std::string> endless = {"range", "", "--time-limit", "20", "--samples", "0"};
  for (int i = 0; i < 12; ++i) {
    endless[1] += fmt::format("{}sin({} * x{} * x{}) * x{}", i == 0 ? "" : " + ", 20 + i, i,
                              (i + 1) % 12, (i + 5) % 12);
    endless.push_back(fmt::format("x{}=[0, 3]", i));
  }
  runner.time("a case that never converges, for 20 s", endless);
}

}  // namespace riskbound::bench
