#pragma once
// What a job tells the portal. web/types.d.ts has the shapes.

#include "riskbound/analysis/declaration.hpp"
#include "riskbound/report/json_values.hpp"

namespace riskbound::portal {

/// A CaseCheck.
OrderedJson check_summary(const Case& loaded);

/// What a run finds after its verdicts, if it can.
struct LaterFindings {
  std::optional<Explanation> explanation;
  std::optional<PeopleOut> people_out;
  std::vector<std::string> gaps;  ///< sentences on what could not be made
};

/// A RunResult, but for its outputs.
OrderedJson run_summary(const Case& loaded, const Assessment& assessment,
                        const LaterFindings& findings, const Run& run);

}  // namespace riskbound::portal
