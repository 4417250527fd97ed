#include <fmt/format.h>

#include "riskbound/analysis/witnesses.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/page.hpp"
#include "riskbound/report/risk_lists.hpp"

namespace riskbound {
namespace {

std::string percent_text(double share) { return fmt::format("{:.1f} %", 100 * share); }

std::string remedy_text(const Remedy& remedy) {
  const auto end = [&](const Rational& si) { return written_text(si, remedy.unit); };
  const std::string beyond = remedy.is_within_range ? "" : " *";
  if (remedy.lower == remedy.upper)
    return fmt::format("complies if {} is {}{}", remedy.input, end(remedy.lower), beyond);
  if (remedy.lower_matters == remedy.upper_matters)
    return fmt::format("complies if {} is between {} and {}{}", remedy.input, end(remedy.lower),
                       end(remedy.upper), beyond);
  if (remedy.lower_matters)
    return fmt::format("complies if {} is at least {} (checked up to {}){}", remedy.input,
                       end(remedy.lower), end(remedy.upper), beyond);
  return fmt::format("complies if {} is at most {} (checked down to {}){}", remedy.input,
                     end(remedy.upper), end(remedy.lower), beyond);
}

std::string evacuation_text(const Interval& needed, const Rational& enough) {
  if (enough == 0) return "The limit is met even if no one gets out.";
  if (width(needed) < 1e-9)
    return "The evacuation probability that just meets the limit is " + exact_text(enough) + ".";
  const Rational too_low = 1 - to_significant(1 - Rational(needed.lower()), 5, Round::up);
  return "An evacuation probability of " + exact_text(enough) +
         " meets the limit for all the other inputs" +
         (too_low > 0 ? "; below " + exact_text(too_low) + " it is met for none." : ".");
}

Document explanation_document(const Case& loaded, const Explanation& explanation, int digits,
                              bool is_page) {
  Document document{loaded.title};
  for (const LimitExplanation& limit : explanation.limits) {
    add_verdict(document, loaded.model, limit.verdict, digits);
    add_remedies(document, limit);
  }
  for (const auto& [result, influences, sources] : explanation.quantities) {
    const std::string range =
        with_unit(format_interval(result.get<Bounds>("refined")->range, digits), result.unit);
    const std::string subject = is_page ? in_words(loaded.model, result.name) : result.name;
    if (influences.empty()) {
      document.say(fmt::format("{} is in {}. {}", result.name, range,
                               result.inputs.empty() ? "No input range makes it wide."
                                                     : "What makes it wide was not found."));
    } else {
      document.add(Heading{fmt::format("Why {} spans {}", subject, range)});
      Table table{{"If this were known", "to be", "the width shrinks by", "leaving"}};
      for (const Influence& influence : influences) {
        const Input& input = loaded.model.inputs[influence.input];
        table.rows.push_back({input.name, written_text(influence.known, input.written),
                              percent_text(influence.shrink), range_cell(influence.range, 3)});
      }
      document.add(table);
    }
    if (sources) add_sources(document, *sources, subject);
    if (sources && is_page) document.add(time_figure(loaded.model, *sources));
  }
  add_risk_lists(document, loaded, explanation.lists);
  return document;
}

}  // namespace

void add_remedies(Document& document, const LimitExplanation& limit) {
  if (const auto& enough = limit.enough_evacuation_probability)
    document.say(evacuation_text(*limit.needed_evacuation_probability, *enough));
  if (limit.verdict.judgement.verdict == Verdict::complies) return;
  if (limit.remedies.empty())
    return document.say("No change to a single input was found that meets this limit.");
  document.say(
      std::string(
          "Any one of these is enough, whatever the other inputs are within their ranges ") +
      (limit.verdict.simulated ? "(by simulation):" : "(proved):"));
  BulletList list;
  for (const Remedy& remedy : limit.remedies) {
    list.items.push_back(remedy_text(remedy));
    for (const std::string& condition : remedy.conditions) {
      if (std::ranges::count(limit.verdict.conditions, condition) == 0)
        list.items.back() += ". Condition: " + condition;
    }
  }
  if (!std::ranges::all_of(limit.remedies, &Remedy::is_within_range))
    list.items.emplace_back(
        "* is outside the range that the case gives, so it needs a change of design or new "
        "evidence.");
  document.add(list);
}

void add_sources(Document& document, const Sources& sources, const std::string& subject) {
  document.add(Heading{"Where " + subject + " comes from, at its highest"});
  Table table{{"Kind", "Dominant first", "Share", "Risk"}};
  for (const auto& [kind, list] :
       {std::pair("scenario", &sources.scenarios), std::pair("place", &sources.places),
        std::pair("failure mode", &sources.failures), std::pair("debris class", &sources.debris),
        std::pair("failure time", &sources.times)}) {
    const std::size_t most_shown = list == &sources.scenarios ? 10 : 3;
    for (std::size_t i = 0; i < std::min(most_shown, list->size()); ++i) {
      const Contribution& item = (*list)[i];
      if (i == 0 || item.share >= 0.0005)
        table.rows.push_back(
            {i == 0 ? kind : "", item.name, percent_text(item.share), range_cell(item.value, 3)});
    }
  }
  document.add(table);
}

std::string explanation_text(const Case& loaded, const Explanation& explanation, const Run& run) {
  Document document = explanation_document(loaded, explanation, digits_for(run), false);
  add_not_covered(document, loaded.notes);
  return as_text(document);
}

std::string explanation_html(const Case& loaded, const Explanation& explanation, const Run& run) {
  Document document = explanation_document(loaded, explanation, digits_for(run), true);
  std::vector<QuantityResult> results;
  for (const QuantityExplanation& quantity : explanation.quantities)
    results.push_back(quantity.result);
  std::vector<VerdictResult> verdicts;
  std::ranges::transform(explanation.limits, std::back_inserter(verdicts),
                         &LimitExplanation::verdict);
  add_front_page(document, loaded, verdicts, explanation.warnings);
  add_calculation(document, loaded, results, digits_for(run));
  add_record(document, loaded.files, run);
  return as_html(document);
}

}  // namespace riskbound
