#pragma once

#include "riskbound/cases/case.hpp"

namespace riskbound {

/// Whether the case defines the quantity itself, and not its model.
inline bool is_own_formula(const Case& loaded, const std::string& quantity) {
  return std::ranges::count(loaded.formulas, quantity,
                            &std::pair<std::string, std::string>::first) > 0;
}

}  // namespace riskbound
