// Prints the figures of docs/speed.md. With words after it, only those parts run.

#include <unistd.h>

#include "bench.hpp"

int main(int argc, char** argv) try {
  namespace bench = riskbound::bench;
  const std::vector<std::string> parts(argv + 1, argv + argc);
  const auto is_wanted = [&](const char* part) {
    return parts.empty() || std::ranges::count(parts, part) > 0;
  };
  // First, while this process is small: a child's peak memory starts from its parent's.
  const auto folder =
      std::filesystem::temp_directory_path() / fmt::format("riskbound-benchmark-{}", getpid());
  std::filesystem::create_directories(folder);
  if (is_wanted("processes")) bench::whole_processes(folder);
  if (is_wanted("maps")) bench::launches_over_maps(folder);
  if (is_wanted("flights")) bench::flights_to_verdicts(folder);
  if (is_wanted("site")) bench::large_sites(folder);
  if (is_wanted("formulas")) bench::outside_formulas(folder);
  if (is_wanted("portal")) bench::portal_pages(folder);
  std::filesystem::remove_all(folder);
  if (is_wanted("arithmetic")) bench::arithmetic();
  if (is_wanted("search")) bench::search();
  if (is_wanted("launch")) bench::launch_against_sampling();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
