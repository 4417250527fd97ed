#include "riskbound/report/wording.hpp"

#include <fmt/format.h>

#include "riskbound/analysis/witnesses.hpp"
#include "riskbound/interval/digits.hpp"
#include "riskbound/report/number_wording.hpp"
#include "riskbound/report/period_report.hpp"

namespace riskbound {
namespace {

std::string expected_value_sentence(const QuantityResult& quantity, int digits) {
  const BinBounds& bins = *quantity.bins;
  const auto text = [&](const Interval& x) {
    return with_unit(format_interval(x, digits), quantity.unit);
  };
  if (bins.expected_value.is_bounded() || bins.chance_of_tails == 0)
    return fmt::format("The expected value of {} is in {}.", quantity.name,
                       text(bins.expected_value));
  return fmt::format(
      "Without the far tails, which have a chance of at most {}, the expected value of {} is in "
      "{}. What the tails add is not bounded.",
      exact_text(to_significant(bins.chance_of_tails, 2, Round::up)), quantity.name,
      text(bins.expected_without_tails));
}

}  // namespace

int digits_for(const Run& run) {
  return std::clamp(static_cast<int>(std::ceil(-std::log10(run.options.tolerance) - 1e-9)) + 1, 4,
                    17);
}

std::string with_unit(const std::string& number, const std::string& unit) {
  return unit.empty() ? number : number + " " + (unit == "1/yr" ? "a year" : unit);
}

std::string with_unit(const Rational& number, const std::string& unit) {
  const std::string text = exact_text(number);
  return with_unit(has_finite_decimal(number) || unit.empty() ? text : "(" + text + ")", unit);
}

std::string joined(const std::vector<std::string>& items, const std::string& separator) {
  return fmt::format("{}", fmt::join(items, separator));
}

std::string in_written_unit(double si, const WrittenUnit& unit, int digits) {
  const double written = nearest_double(unit.written_of(shortest_decimal(si)));
  const bool is_short =
      std::isfinite(written) && nearest_double(decimal(format_number(written, 15))) == written;
  return with_unit(format_number(written, is_short ? std::min(digits, 15) : digits), unit.name);
}

std::string inputs_text(const Model& model, const std::vector<std::size_t>& inputs, const Box& at) {
  constexpr std::size_t most_shown = 12;
  std::vector<std::string> parts;
  for (const std::size_t i : std::span(inputs).first(std::min(inputs.size(), most_shown))) {
    parts.push_back(model.inputs[i].name + " = " + stated_text(model.inputs[i], at[i]));
  }
  if (inputs.size() > most_shown)
    parts.push_back(fmt::format("and {} more (see --json)", inputs.size() - most_shown));
  return joined(parts);
}

std::string in_words(const Model& model, const std::string& quantity) {
  const auto found = model.find(quantity);
  return found && !found->words.empty() ? found->words + " (" + quantity + ")" : quantity;
}

Cell range_cell(const Interval& range, int digits) {
  return {format_interval(range, digits), range.is_empty() ? 0 : range.upper()};
}

Cell verdict_cell(Verdict verdict, bool simulated) {
  Cell cell = std::string(name_of(verdict)) + (simulated ? " (simulated)" : "");
  cell.is_verdict = true;
  return cell;
}

Cell outcome_cell(const Outcome& outcome, int digits) {
  if (const auto* bounds = std::get_if<Bounds>(&outcome)) return range_cell(bounds->range, digits);
  const auto* estimate = std::get_if<Estimate>(&outcome);
  if (estimate == nullptr) return "none";
  if (estimate->ends) return range_cell({estimate->ends->first, estimate->ends->second}, digits);
  if (!estimate->standard_error) return {format_number(*estimate->value, digits), *estimate->value};
  return {format_number(*estimate->value, 4) + " +- " + format_number(*estimate->standard_error, 2),
          *estimate->value};
}

std::string labelled(const std::string& name, const std::string& unit) {
  return unit.empty() ? name : name + " (" + unit + ")";
}

void add_conditions(Document& document, const std::vector<std::string>& conditions,
                    BulletList list) {
  for (const std::string& condition : conditions) list.items.push_back("Condition: " + condition);
  if (!list.items.empty()) document.add(std::move(list));
}

void add_verdicts(Document& document, const Case& loaded, const Assessment& assessment,
                  int digits) {
  for (const VerdictResult& verdict : assessment.verdicts)
    add_verdict(document, loaded.model, verdict, digits);
  if (assessment.worst_period)
    document.say(period_sentences(*assessment.worst_period, loaded.model, digits));
}

void add_bin_results(Document& document, const Assessment& assessment, int digits) {
  BulletList list;
  bool has_laws = false;
  for (const QuantityResult& quantity : assessment.quantities) {
    if (!quantity.bins) continue;
    has_laws = has_laws || quantity.bins->has_laws;
    list.items.push_back(expected_value_sentence(quantity, digits));
  }
  for (const VerdictResult& verdict : assessment.verdicts) {
    if (!verdict.chance_of_breaking) continue;
    list.items.push_back(fmt::format("The chance that {}{} is above {} is in {}.",
                                     verdict.is_barred ? "the computed " : "",
                                     verdict.limit.quantity, BesideLimit(verdict, digits).limit(),
                                     format_interval(*verdict.chance_of_breaking, digits)));
  }
  if (list.items.empty()) return;
  document.say(
      has_laws
          ? "From the distributions, if the inputs that have them are independent of one another:"
          : "From the bins, if the inputs that have bins are independent of one another:");
  document.add(list);
}

void add_unstated_values(Document& document, const Notes& notes) {
  for (const std::string& assumption : notes.assumptions) {
    if (assumption.find("simulat") != std::string::npos) document.say(assumption);
  }
  if (!notes.data_sources.empty()) {
    document.say("Values that the case does not state, with their sources:");
    document.add(BulletList{notes.data_sources});
  }
}

void add_not_covered(Document& document, const Notes& notes) {
  if (notes.not_covered.empty()) return;
  document.say("The bounds hold for this model and these ranges. Not covered: " +
               joined(notes.not_covered, "; ") + ".");
}

}  // namespace riskbound
