#pragma once

#include "riskbound/narrowing/method.hpp"

namespace riskbound {

enum class Verdict {
  complies,   ///< proved: defined, and at most the limit, for every input
  exceeds,    ///< proved: above the limit for every input
  depends,    ///< proved: some inputs meet the limit and some break it
  undecided,  ///< nothing more is proved
};

std::string_view name_of(Verdict verdict);

struct Judgement {
  Verdict verdict = Verdict::undecided;
  std::optional<Witness> meets;   ///< set for `depends`
  std::optional<Witness> breaks;  ///< set for `depends`
  std::string reason;             ///< why it is `undecided`
};

/// Refines no further than the verdict on "at most `limit`" needs.
Judgement judge(const Problem& problem, const Rational& limit, const Options& options);

}  // namespace riskbound
