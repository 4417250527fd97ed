#include <fmt/format.h>

#include "riskbound/analysis/steps.hpp"
#include "riskbound/report/curve_report.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/page.hpp"

namespace riskbound {
namespace {

constexpr std::size_t most_pictured = 4;

/// What the model's names for risk mean.
std::string glossary(const Case& loaded, const Assessment& assessment) {
  std::vector<std::string> meanings;
  for (const QuantityResult& quantity : assessment.quantities) {
    const std::string words = loaded.model.quantity(quantity.name).words;
    const bool is_part = quantity.name.ends_with(']') && !meanings.empty();
    if (!words.empty() && !is_part) meanings.push_back(quantity.name + " is " + words + ".");
  }
  return joined(meanings, " ");
}

}  // namespace

void add_bounds_table(Document& document, const Model* model, const Assessment& assessment,
                      int digits) {
  const bool any_simulated = std::ranges::any_of(assessment.quantities, &QuantityResult::simulated);
  Table table{{"Quantity", any_simulated ? "Refined bounds" : "Refined bounds (proved)",
               any_simulated ? "Naive bounds" : "Naive bounds (proved)", "Monte Carlo (estimate)"}};
  BulletList notes;
  for (const QuantityResult& quantity : assessment.quantities) {
    const Bounds& refined = *quantity.get<Bounds>("refined");
    const auto sampled = std::ranges::find(quantity.methods, "monte-carlo", &MethodResult::method);
    Cell name = model != nullptr ? quantity_cell(*model, quantity.name, quantity.unit)
                                 : labelled(quantity.name, quantity.unit);
    if (quantity.simulated) name.text += " *";
    table.rows.push_back(
        {name, range_cell(refined.range, digits),
         range_cell(quantity.get<Bounds>("naive")->range, std::max(3, digits - 2)),
         sampled == quantity.methods.end() ? "none" : outcome_cell(sampled->outcome, digits)});
    if (refined.stop != Stop::converged && magnitude(refined.range) > 1e-280) {
      notes.items.push_back(
          fmt::format("Refining {} stopped early ({}). Its bounds hold, but may be wide.",
                      quantity.name, name_of(refined.stop)));
    }
    if (const auto* estimate = quantity.get<Estimate>("monte-carlo");
        estimate != nullptr && !estimate->note.empty()) {
      notes.items.push_back("Monte Carlo for " + quantity.name + ": " + estimate->note + ".");
    }
  }
  if (any_simulated) notes.items.emplace_back("* rests on a simulation, so it is not proved.");
  document.add(table);
  if (!notes.items.empty()) document.add(notes);
}

std::string assessment_text(const Case& loaded, const Assessment& assessment, const Run& run) {
  const int digits = digits_for(run);
  Document document{loaded.title};
  add_verdicts(document, loaded, assessment, digits);
  add_bounds_table(document, nullptr, assessment, digits);
  if (const std::string words = glossary(loaded, assessment); !words.empty()) document.say(words);
  add_highest_and_estimates(document, loaded, assessment, digits);
  add_bin_results(document, assessment, digits);
  if (assessment.curve) add_curve(document, *assessment.curve);
  add_unstated_values(document, loaded.notes);
  add_not_covered(document, loaded.notes);
  return as_text(document);
}

std::string assessment_html(const Case& loaded, const Assessment& assessment,
                            const Dossier& dossier, const Run& run) {
  const int digits = digits_for(run);
  Document document{loaded.title};
  add_verdicts(document, loaded, assessment, digits);
  if (assessment.verdicts.empty()) document.say("The case sets no limit, so there is no verdict.");
  add_other_conditions(document, loaded, assessment);
  add_front_page(document, loaded, assessment.verdicts, assessment.warnings);
  std::size_t pictured = 0;
  for (const QuantityResult& quantity : assessment.quantities) {
    const bool is_limited = std::ranges::count(loaded.limits, quantity.name, &Limit::quantity) > 0;
    if ((is_limited || loaded.limits.empty()) && pictured++ < most_pictured)
      document.add(bounds_figure(loaded.model, quantity, assessment.verdicts));
  }
  if (pictured == 0)
    document.add(bounds_figure(loaded.model, assessment.quantities.front(), assessment.verdicts));
  document.add(Heading{"Results"});
  document.say(
      "Refined bounds hold every value that the inputs can give, and are as narrow as the "
      "tolerance asks unless a note says otherwise. Naive bounds also hold, but are "
      "wider. Monte Carlo gives the mean, and its standard error, if each input is spread evenly "
      "over its range or bins, or follows its distribution.");
  add_bounds_table(document, &loaded.model, assessment, digits);
  add_highest_and_estimates(document, loaded, assessment, digits);
  add_bin_results(document, assessment, digits);
  if (assessment.quantities.front().bins)
    document.add(p_box_figure(loaded.model, assessment.quantities.front()));
  if (assessment.curve) add_curve(document, *assessment.curve);
  if (dossier.sources && !dossier.sources->scenarios.empty())
    add_sources(document, *dossier.sources, in_words(loaded.model, dossier.sources->quantity));
  if (has_ground(loaded)) {
    const bool is_fixed = loaded.view->ground_terms().is_east_north;
    document.add(Heading{is_fixed ? "The risk on the map" : "Where and when"});
    if (is_fixed && !dossier.zones) document.add(BulletList{dossier.warnings});
    if (is_fixed && dossier.zones) add_zone_findings(document, loaded, *dossier.zones);
    document.add(ground_map(loaded, dossier.zones ? &*dossier.zones : nullptr));
    if (dossier.zones && dossier.contours.empty())  // or else they are shown by section
      document.add(ground_map(loaded, &*dossier.zones, true));
    if (dossier.sources) document.add(time_figure(loaded.model, *dossier.sources));
  }
  add_rule_sections(document, loaded, assessment, dossier, digits);
  std::vector<QuantityResult> all = dossier.intermediates;
  all.insert(all.end(), assessment.quantities.begin(), assessment.quantities.end());
  add_calculation(document, loaded, all, digits);
  add_record(document, loaded.files, run);
  return as_html(document);
}

}  // namespace riskbound
