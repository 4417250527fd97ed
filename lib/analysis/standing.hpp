#pragma once
// How one case stands among many, whatever its model.

#include "riskbound/analysis/rank.hpp"

namespace riskbound {

/// Of two limits or two buildings: both comply only if each does.
Verdict worse_of(Verdict a, Verdict b);

/// The order of a ranking: by upper bound, the highest first.
bool ranks_before(const Interval& a, const Interval& b);

/// For risks in that order. Another is certainly higher only if its whole range is.
std::vector<Placing> placings_of(const std::vector<Interval>& risks);

struct Standing {
  Verdict verdict = Verdict::complies;  ///< the worst of all its limits
  std::string
      decided_by;  ///< the quantity that has that verdict, if it is worse than the ranked one
  bool simulated = false;
  std::size_t conditions = 0;
  /// Why `complies` would not mean for it what it means for others. Each is a sentence.
  std::vector<std::string> cautions;
  /// In words. Cases are ranked against those with the same measure; no limit moves them.
  std::string measure;
  std::string unit;
  Interval range;
  std::optional<VerdictResult> strictest;  ///< of the limits on that quantity
};

inline constexpr std::string_view yearly_risk_measure = "Yearly risk to one person";
inline constexpr std::string_view launch_risk_measure = "Expected casualties from one launch";

/// Nothing if the case has no limit. `assessment` is from `assess`, of the headline quantities.
std::optional<Standing> standing_of(const Case& loaded, const Assessment& assessment);

}  // namespace riskbound
