#include "riskbound/report/declaration_finding.hpp"

#include <fmt/format.h>

#include "riskbound/analysis/steps.hpp"
#include "riskbound/report/number_wording.hpp"
#include "riskbound/report/page.hpp"

namespace riskbound {
namespace {

using Finding = Declaration::Finding;

/// Where the building is not found to comply, a limit that is met must not be what the eye falls
/// on.
void drop_badges_of_compliance(Document& document) {
  for (auto& block : document.blocks) {
    auto* paragraph = std::get_if<Paragraph>(&block);
    if (paragraph != nullptr && paragraph->badge == name_of(Verdict::complies))
      *paragraph = {"This alone is not compliance. " + paragraph->text};
  }
}

std::string risk_sentence(const Assessment& assessment, const Declaration& declaration,
                          int digits) {
  const QuantityResult& risk = declaration.risk;
  const std::vector<Rational> limits = limits_on(risk.name, assessment.verdicts);
  const std::string usual = with_unit(usual_building_limit(), risk.unit);
  std::string limit = "The case sets no limit on it; the usual one is " + usual;
  if (!limits.empty()) {
    const Rational strictest = std::ranges::min(limits);
    limit = "The limit is " + with_unit(strictest, risk.unit) +
            (strictest > usual_building_limit() ? ", which is looser than the usual " + usual : "");
  }
  return fmt::format("One person's risk of death by fire is {}{}. {}.",
                     with_unit(span_text(risk.get<Bounds>("refined")->range, digits), risk.unit),
                     risk.simulated ? ", by simulation" : "", limit);
}

}  // namespace

std::string finding_words(Finding finding, const Assessment& assessment) {
  const auto has_conditions = [](const VerdictResult& verdict) {
    return !verdict.conditions.empty();
  };
  const auto is_proved_broken = [](const VerdictResult& verdict) {
    return verdict.judgement.verdict == Verdict::exceeds && !verdict.simulated;
  };
  switch (finding) {
    case Finding::met:
      return std::ranges::any_of(assessment.verdicts, has_conditions)
                 ? "the limit is met, but only on the conditions below"
                 : "the limit is met";
    case Finding::met_in_simulation:
      return "compliance is not proved, as the result rests on a simulation";
    case Finding::broken:
      return std::ranges::any_of(assessment.verdicts, is_proved_broken)
                 ? "a limit is broken"
                 : "a limit is broken in a simulation";
    case Finding::no_limit:
      return "compliance is not shown, as the case sets no limit on one person's risk";
    case Finding::loose_limit:
      return "compliance is not shown, as the case's limit is looser than the usual one";
    case Finding::not_shown:
      break;
  }
  return "compliance is not shown";
}

Document opened_with_finding(const std::string& kind, const Case& loaded, Assessment assessment,
                             const Declaration& declaration, int digits) {
  if (std::ranges::count(assessment.quantities, declaration.risk.name, &QuantityResult::name) == 0)
    assessment.quantities.push_back(declaration.risk);
  Document document{kind + ": " + loaded.title};
  document.say("This is not an official form.");
  document.add(Heading{"Finding: " + finding_words(declaration.finding, assessment)});
  document.say(risk_sentence(assessment, declaration, digits));
  add_verdicts(document, loaded, assessment, digits);
  if (declaration.finding != Finding::met && declaration.finding != Finding::met_in_simulation)
    drop_badges_of_compliance(document);
  add_other_conditions(document, loaded, assessment);
  add_cautions(
      document, assessment.warnings, loaded.notes.not_covered,
      {declaration.premises->method, "A value that is not given as a range is taken as exact."});
  return document;
}

}  // namespace riskbound
