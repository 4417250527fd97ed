#include "summary.hpp"

#include "riskbound/analysis/standing.hpp"
#include "riskbound/report/building_figures.hpp"
#include "riskbound/report/page.hpp"

namespace riskbound::portal {
namespace {

OrderedJson table_block(const Table& table) {
  OrderedJson rows = OrderedJson::array();
  for (const std::vector<Cell>& cells : table.rows) {
    std::vector<std::string> texts(cells.size());
    std::ranges::transform(cells, texts.begin(), &Cell::text);
    rows.push_back(texts);
  }
  return {{"kind", "table"}, {"headers", table.headers}, {"rows", rows}};
}

OrderedJson blocks_of(const Document& document) {
  OrderedJson blocks = OrderedJson::array();
  for (const auto& block : document.blocks) {
    if (const auto* paragraph = std::get_if<Paragraph>(&block)) {
      blocks.push_back({{"kind", "paragraph"}, {"text", paragraph->text}});
      if (!paragraph->badge.empty())
        blocks.back().update(
            {{"verdict", paragraph->badge}, {"simulated", paragraph->is_simulated}});
    } else if (const auto* heading = std::get_if<Heading>(&block)) {
      blocks.push_back({{"kind", "heading"}, {"text", heading->text}});
    } else if (const auto* list = std::get_if<BulletList>(&block)) {
      blocks.push_back({{"kind", "list"}, {"items", list->items}});
    } else if (const auto* table = std::get_if<Table>(&block)) {
      blocks.push_back(table_block(*table));
    }
  }
  return blocks;
}

OrderedJson standing_json(const Standing& standing, int digits) {
  OrderedJson fields = json_range(standing.range);
  fields.update({{"verdict", name_of(standing.verdict)},
                 {"decided_by", standing.decided_by},
                 {"simulated", standing.simulated},
                 {"conditions", standing.conditions},
                 {"cautions", standing.cautions},
                 {"measure", standing.measure},
                 {"range", with_unit(format_interval(standing.range, digits), standing.unit)},
                 {"limit", "on other quantities"}});
  if (standing.strictest) {
    const BesideLimit numbers(*standing.strictest, digits);
    const std::string& standard = standing.strictest->limit.standard;
    fields["range"] = numbers.range(standing.range);
    fields["limit"] = numbers.limit() + (standard.empty() ? "" : " (" + standard + ")");
  }
  return fields;
}

std::string times_sentence(const PeopleOut& times) {
  return "From the start of a fire, people set off after " + minutes_text(times.start) +
         (times.curve.empty() ? ", and the last is out after "
                              : ", and by simulation the last is out after ") +
         minutes_text(times.last_out) + "." +
         (times.allowed ? " The method allows " + minutes_text(*times.allowed) +
                              " before smoke or heat blocks the way."
                        : "");
}

}  // namespace

OrderedJson check_summary(const Case& loaded) {
  constexpr std::size_t most_quantities = 200;
  OrderedJson defaults = OrderedJson::array();
  for (const ListedInput& input : loaded.inputs) {
    // Those of other tables have the table's name before their own.
    if (input.is_default && input.name.find(' ') == std::string::npos)
      defaults.push_back({{"name", input.name}, {"text", input.written}});
  }
  OrderedJson quantities = OrderedJson::array();
  for (const Quantity& quantity : loaded.model.quantities) {
    if (quantities.size() == most_quantities) break;
    quantities.push_back(
        {{"name", quantity.name}, {"words", quantity.words}, {"unit", quantity.unit}});
  }
  return {{"defaults", defaults}, {"quantities", quantities}};
}

OrderedJson run_summary(const Case& loaded, const Assessment& assessment,
                        const LaterFindings& findings, const Run& run) {
  const int digits = digits_for(run);
  const std::optional<Explanation>& explanation = findings.explanation;
  Document document;
  if (assessment.verdicts.empty()) document.say("The case sets no limit, so there is no verdict.");
  for (std::size_t i = 0; i < assessment.verdicts.size(); ++i) {
    const VerdictResult& verdict = assessment.verdicts[i];
    add_verdict(document, loaded.model, verdict, digits);
    // It has had its own time, and so may have settled more or less.
    if (explanation && !explanation->limits.empty() &&
        explanation->limits.at(i).verdict.judgement.verdict == verdict.judgement.verdict)
      add_remedies(document, explanation->limits[i]);
  }
  if (findings.people_out) document.say(times_sentence(*findings.people_out));
  add_other_conditions(document, loaded, assessment);
  std::vector<std::string> warnings = assessment.warnings;
  warnings.insert(warnings.end(), findings.gaps.begin(), findings.gaps.end());
  if (!warnings.empty()) {
    document.add(Heading{"Warnings"});
    document.add(BulletList{warnings});
  }
  document.add(Heading{"The bounds"});
  add_bounds_table(document, &loaded.model, assessment, digits);
  add_unstated_values(document, loaded.notes);
  add_not_covered(document, loaded.notes);
  const std::optional<Standing> standing = standing_of(loaded, assessment);
  return {{"standing", standing ? standing_json(*standing, digits) : nullptr},
          {"blocks", blocks_of(document)}};
}

}  // namespace riskbound::portal
