#pragma once

#include "riskbound/analysis/explain.hpp"

namespace riskbound {

/// For each input that could do it alone, a range of that input on which the limit is proved met.
std::vector<Remedy> find_remedies(const Case& loaded, const VerdictResult& verdict,
                                  const Options& options, const Reload& reload);

}  // namespace riskbound
