#pragma once
// What a job tells the portal. web/types.d.ts has the shapes.

#include "riskbound/report/json_values.hpp"

namespace riskbound::portal {

/// A CaseCheck.
OrderedJson check_summary(const Case& loaded);

/// A RunResult, but for its outputs. `gaps` are sentences on what could not be made.
OrderedJson run_summary(const Case& loaded, const Assessment& assessment,
                        const std::optional<Explanation>& explanation,
                        const std::vector<std::string>& gaps, const Run& run);

}  // namespace riskbound::portal
