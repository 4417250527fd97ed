#include "riskbound/cases/case.hpp"

// Values with their units, ranges and tolerances.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    riskbound::formula_case("x + y", {"y=2 km", "x=" + std::string(data, size)});
  } catch (const riskbound::InputError&) {
    return 0;
  }
  return 0;
}
