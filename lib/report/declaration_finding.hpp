#pragma once
// How a building's pages say whether it complies.

#include "riskbound/analysis/declaration.hpp"
#include "riskbound/report/document.hpp"

namespace riskbound {

/// A clause, as "the limit is met".
std::string finding_words(Declaration::Finding finding, const Assessment& assessment);

/// A page of this `kind` so far: the finding, the verdicts, and every condition and warning.
Document opened_with_finding(const std::string& kind, const Case& loaded, Assessment assessment,
                             const Declaration& declaration, int digits);

}  // namespace riskbound
