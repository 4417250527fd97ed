#include "riskbound/narrowing/refiner.hpp"

namespace riskbound {

std::string_view name_of(Verdict verdict) {
  static constexpr std::array<std::string_view, 4> in_enum_order = {"complies", "exceeds",
                                                                    "depends", "undecided"};
  return in_enum_order.at(static_cast<std::size_t>(verdict));
}

Judgement judge(const Problem& problem, const Rational& limit, const Options& options) {
  return Refiner(problem, options).judge(limit);
}

}  // namespace riskbound
