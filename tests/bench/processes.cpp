// The program as users run it, on shipped and generated cases.

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <numbers>
#include <random>

#include "bench.hpp"

namespace riskbound::bench {
namespace {

class Runner {
 public:
  explicit Runner(std::filesystem::path folder) : folder_(std::move(folder)) {}

  [[nodiscard]] std::string path(const std::string& name) const {
    return (folder_ / name).string();
  }

  void time(const std::string& what, std::vector<std::string> arguments, int runs = 1) const {
    arguments.insert(arguments.begin(), RISKBOUND_BINARIES "/riskbound");
    std::vector<char*> words;
    words.reserve(arguments.size() + 1);
    for (std::string& argument : arguments) words.push_back(argument.data());
    words.push_back(nullptr);
    const std::string log = path("warnings");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log.c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0644);
    rusage usage{};
    int status = -1;
    const double seconds = best_seconds(runs, [&] {
      pid_t child = 0;
      if (posix_spawn(&child, words[0], &actions, nullptr, words.data(), environ) == 0)
        wait4(child, &status, 0, &usage);
    });
    posix_spawn_file_actions_destroy(&actions);
    std::ifstream stream(log);
    const std::string warnings(std::istreambuf_iterator<char>(stream), {});
    if (status != 0) throw std::runtime_error(what + " failed: " + warnings);
    const bool is_short = warnings.find("wider") != std::string::npos;
    report(what, fmt::format("{:.2f} s, {} MB{}", seconds, usage.ru_maxrss / 1024,
                             is_short ? ", not converged" : ""));
  }

 private:
  std::filesystem::path folder_;
};

/// Villages over 600 by 400 km about the track, under 20 classes of fragments.
std::string write_nation(const Runner& runner, int places) {
  std::mt19937 random(1);
  std::uniform_real_distribution unit(0.0, 1.0);
  std::ofstream map(runner.path("nation.geojson"));
  map << R"({"type": "FeatureCollection", "features": [)";
  for (int i = 0; i < places; ++i) {
    const double east = 59 + 8 * unit(random);
    const double north = 49.2 + 3.6 * unit(random);
    const double size = 0.002 + 0.01 * unit(random);
    map << fmt::format(
        R"({}{{"type": "Feature", "properties": {{"name": "village {}", "population": {}}}, "geometry": {{"type": "Polygon", "coordinates": )"
        R"([[[{:.6f}, {:.6f}], [{:.6f}, {:.6f}], [{:.6f}, {:.6f}], [{:.6f}, {:.6f}]]]}}}})"
        "\n",
        i == 0 ? "" : ",", i, 1 + random() % 2000, east, north, east + size, north,
        east + 1.2 * size, north + size, east, north + size / 2);
  }
  map << "]}\n";
  std::ofstream text(runner.path("nation.toml"));
  text << "model = 'launch'\n[site]\nlatitude = 51\nlongitude = 59.8\nazimuth = "
          "90\n[[places]]\nfile = 'nation.geojson'\n"
          "[[failures]]\nprobability = [0.006, 0.01]\ntiming = [[0, 5, 0.25], [5, 100, 0.75]]\n";
  for (int kind = 0; kind < 20; ++kind) {
    text << fmt::format(
        "[[failures.debris]]\nradius = '{} m'\nimpacts = '''\ntime, downrange [km], "
        "sigma_downrange [km], sigma_crossrange [km], count\n",
        1 + 2 * kind);
    for (int t = 0; t <= 100; t += 10)
      text << fmt::format("{}, {:.3f}, {:.3f}, {:.3f}, {}\n", t, t * t * (0.02 + 0.001 * kind),
                          0.1 + t * (0.1 + 0.005 * kind), 0.1 + t * 0.1, 25 - kind + t / 10);
    text << "'''\n";
  }
  return runner.path("nation.toml");
}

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

void whole_processes(const std::filesystem::path& folder) {
  const Runner runner(folder);
  for (const std::string name : {"tank.toml", "dnepr.toml", "near-pad.toml"})
    runner.time("assess " + name, {"assess", shipped(name).string()}, 5);
  for (const int places : {10000, 100000}) {
    runner.time(fmt::format("{} places, 20 classes, to 1e-3", places),
                {"assess", write_nation(runner, places), "--tolerance", "1e-3"});
  }
  runner.time("the same 100000, individual_risk",
              {"assess", runner.path("nation.toml"), "--tolerance", "1e-3", "--quantity",
               "individual_risk"});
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
