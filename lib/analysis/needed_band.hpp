#pragma once
// The evacuation probability that a building needs, against the number of its occupants.

#include "riskbound/analysis/explain.hpp"
#include "riskbound/models/premises.hpp"

namespace riskbound {

struct NeededBand {
  /// `needed` holds the need at every number of occupants in `people`, for all the other inputs.
  struct Part {
    Interval people;
    Interval needed;
  };

  std::vector<Part> parts;         ///< side by side, from the fewest people up
  std::vector<Part> round_counts;  ///< each at one number of people
  bool is_flat = false;            ///< the occupants do not enter the need
  std::string why_none;            ///< follows "because"; set if there are no parts
};

/// Around `own_people`, for a `limit` on one person's risk.
NeededBand find_needed_band(const Case& loaded, const Premises& premises,
                            const Interval& own_people, const Rational& limit, const Reload& reload,
                            const Options& options);

}  // namespace riskbound
