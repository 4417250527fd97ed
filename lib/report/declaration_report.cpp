#include "riskbound/report/declaration_report.hpp"

#include <fmt/format.h>

#include "riskbound/analysis/steps.hpp"
#include "riskbound/formats/shown_values.hpp"
#include "riskbound/report/building_figures.hpp"
#include "riskbound/report/declaration_finding.hpp"
#include "riskbound/report/figures.hpp"
#include "riskbound/report/number_wording.hpp"
#include "riskbound/report/page.hpp"

namespace riskbound {
namespace {

std::string declared_span_text(const Interval& range, const std::string& unit, int digits) {
  return unit == "s" ? time_span_text(range, 1, digits) : span_text(range, digits);
}

Table facts_table(const Premises& premises) {
  Table table{{}, {{}}};
  for (const auto& [heading, text] : premises.facts) {
    table.headers.push_back(heading);
    table.rows.front().emplace_back(text);
  }
  return table;
}

/// A value that an owner answers for, in the unit in which the case gives it.
struct DeclaredValue {
  Expr value;
  WrittenUnit unit;
  const char* origin;
};

/// Nothing if the case's way of finding the risk does not use it.
std::optional<DeclaredValue> declared_value(const Case& loaded, const std::string& name) {
  const auto quantity = loaded.model.find(name);
  const auto given = std::ranges::find(loaded.inputs, name,
                                       [](const ListedInput& own) { return key_form(own.name); });
  if (given != loaded.inputs.end() && (!quantity || quantity->value == given->value))
    return DeclaredValue{given->value,
                         given->unit.value_or(WrittenUnit{quantity ? quantity->unit : ""}),
                         given->is_default ? "not given: the default" : "declared"};
  if (quantity) return DeclaredValue{quantity->value, {quantity->unit}, "worked out"};
  const auto read = std::ranges::find(loaded.model.inputs, name, &Input::name);
  if (read == loaded.model.inputs.end() || !read->simulated) return std::nullopt;
  return DeclaredValue{loaded.model.named(name), read->written, "worked out"};
}

Table declared_table(const Case& loaded, const Premises& premises) {
  const ShownValues shown(loaded.model.inputs);
  Table table{{"Protection and times", "Value", "Origin"}};
  for (const auto& [name, words] : premises.declared) {
    const auto declared = declared_value(loaded, name);
    if (!declared) continue;
    const auto& [value, unit, origin] = *declared;
    const bool is_simulated = result_for(Problem(loaded.model, Quantity{name, value})).simulated;
    const Interval range = shown.range((value - unit.offset) / unit.scale);
    const std::string number = is_range(value) && (is_one_value(range) || is_open_ended(range))
                                   ? declared_span_text(range, unit.name, 5)
                                   : shown.number(value, unit);
    table.rows.push_back(
        {words, with_unit(number, unit.name), is_simulated ? "by simulation" : origin});
  }
  return table;
}

/// The full record is the calculation note's.
void add_short_record(Document& document, const Case& loaded, const Run& run) {
  Document record;
  add_record(record, {}, run);
  document.byline = record.byline;
  Table files{{"Made from the file", "SHA-256"}};
  for (const FileRecord& file : loaded.files)
    files.rows.push_back({printable(file.path), file.sha256});
  if (!files.rows.empty()) document.add(files);
}

Table steps_table(const Case& loaded, const Premises& premises,
                  const std::vector<QuantityResult>& results, int digits) {
  Table table{{"Step", "How it is found", "Range"}};
  for (const auto& [name, how] : premises.steps) {
    const auto result = std::ranges::find(results, name, &QuantityResult::name);
    Cell range = "not worked out";
    if (result != results.end()) {
      range = declared_span_text(result->get<Bounds>("refined")->range, result->unit, digits);
      if (result->simulated) range.text += " (simulated)";
    }
    Cell step = quantity_cell(loaded.model, name, loaded.model.quantity(name).unit);
    step.text = fmt::format("{}. {}", table.rows.size() + 1, step.text);
    table.rows.push_back({step, how, range});
  }
  return table;
}

/// An estimate, so its ends are rounded to nearest.
std::string jam_text(const Interval& seconds) {
  const std::string least = format_number(seconds.lower(), 3);
  const std::string most = format_number(seconds.upper(), 3);
  return least == most ? least : least + " to " + most;
}

/// The exits first, and then the other doors by their jams.
void add_door_use(Document& document, SimulatedDrill drill, const Interval& slowness) {
  constexpr std::size_t most_doors = 200;
  std::ranges::stable_sort(drill.doors, {}, [](const SimulatedDrill::Traffic& door) {
    return std::pair(door.exit_number == 0, door.exit_number == 0 ? -door.longest_jam : 0);
  });
  Listing listing{"The use of each exit and door, by simulation",
                  {"From", "To", "Width that counts (m)", "People", "Longest jam (s)"}};
  for (const SimulatedDrill::Traffic& door : drill.doors) {
    if (listing.rows.size() == most_doors) break;
    listing.rows.push_back(
        {door.from, door.exit_number > 0 ? fmt::format("Exit {}", door.exit_number) : door.to,
         format_number(door.width), std::to_string(door.people),
         door.longest_jam > 0 ? jam_text(slowness * Interval(door.longest_jam)) : "none"});
  }
  if (drill.doors.size() > most_doors)
    listing.remark = fmt::format("{} more doors are left out. ", drill.doors.size() - most_doors);
  if (!drill.slower_out_times.empty())
    listing.remark += "This is the run with the plan's own people, and not the slower one.";
  add_listing(document, listing);
}

}  // namespace

std::string declaration_html(const Case& loaded, const Assessment& assessment,
                             const Declaration& declaration, const Run& run) {
  Document document = opened_with_finding("Fire risk declaration", loaded, assessment, declaration,
                                          digits_for(run));
  document.add(Heading{"The building"});
  document.add(facts_table(*declaration.premises));
  document.add(declared_table(loaded, *declaration.premises));
  add_people_out(document, loaded.model, declaration, FigureNumbers::left_out);
  add_needed_band(document, declaration, FigureNumbers::left_out);
  document.add(Heading{"Signature"});
  document.add(Blanks{
      "To the best of my knowledge, the values declared here describe this building. I have read "
      "the finding: " +
          finding_words(declaration.finding, assessment) + ".",
      {"Name and position", "Date", "Signature"}});
  add_short_record(document, loaded, run);
  return as_html(document);
}

std::string calculation_note_html(const Case& loaded, const Assessment& assessment,
                                  const Dossier& dossier, const Declaration& declaration,
                                  const Run& run) {
  const int digits = digits_for(run);
  const Premises& premises = *declaration.premises;
  Document document =
      opened_with_finding("Fire risk calculation note", loaded, assessment, declaration, digits);
  document.add(bounds_figure(loaded.model, declaration.risk, assessment.verdicts));
  add_bin_results(document, assessment, digits);

  std::vector<QuantityResult> results = dossier.intermediates;
  results.insert(results.end(), assessment.quantities.begin(), assessment.quantities.end());
  document.add(Heading{"The method, step by step"});
  document.say(
      "Each range holds every value that the inputs can give. One that is simulated is not "
      "proved.");
  document.add(steps_table(loaded, premises, results, digits));

  document.add(Heading{"The building"});
  document.add(facts_table(premises));
  add_floor_plans(document, premises);

  document.add(Heading{"The evacuation"});
  add_people_out(document, loaded.model, declaration, FigureNumbers::tabled);
  if (premises.times && premises.times->drill)
    add_door_use(document, *premises.times->drill, declaration.people_out->slowness);
  add_needed_band(document, declaration, FigureNumbers::tabled);
  add_calculation(document, loaded, results, digits);
  add_record(document, loaded.files, run);
  return as_html(document);
}

}  // namespace riskbound
