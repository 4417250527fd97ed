#pragma once

#include <fmt/format.h>

#include <filesystem>

#include "riskbound/riskbound.hpp"

namespace riskbound::bench {

inline std::filesystem::path shipped(const std::string& name) {
  return std::filesystem::path(RISKBOUND_SOURCE) / "cases" / name;
}

/// The least of several runs, in seconds.
template <class Work>
double best_seconds(int runs, const Work& work) {
  double best = infinity;
  for (int run = 0; run < runs; ++run) {
    const Stopwatch clock;
    work();
    best = std::min(best, clock.seconds());
  }
  return best;
}

inline void report(const std::string& what, const std::string& figures) {
  fmt::print("| {} | {} |\n", what, figures);
  std::fflush(stdout);
}

/// Keeps the compiler from dropping a result.
inline void keep(double x) { asm volatile("" : : "g"(x) : "memory"); }

void arithmetic();
void search();
void launch_against_sampling();
void portal_pages(const std::filesystem::path& folder);
void whole_processes(const std::filesystem::path& folder);
void launches_over_maps(const std::filesystem::path& folder);
void outside_formulas(const std::filesystem::path& folder);
void large_sites(const std::filesystem::path& folder);
void flights_to_verdicts(const std::filesystem::path& folder);

}  // namespace riskbound::bench
