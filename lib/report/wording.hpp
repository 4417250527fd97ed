#pragma once
// Sentences and tables that several reports share.

#include "riskbound/interval/digits.hpp"
#include "riskbound/report/document.hpp"
#include "riskbound/report/report.hpp"

namespace riskbound {

/// Significant digits enough to show the tolerance.
int digits_for(const Run& run);

std::string with_unit(const std::string& number, const std::string& unit);
/// The number exactly: "0.5 m", "2/3" or "(2/3) m".
std::string with_unit(const Rational& number, const std::string& unit);
std::string joined(const std::vector<std::string>& items, const std::string& separator = ", ");
/// An SI value in the unit that the user wrote.
std::string in_written_unit(double si, const WrittenUnit& unit, int digits = 6);
/// A witness, exactly and as `--set` reads it: "a = 1 m, b = 2 s". Long lists are cut short.
std::string inputs_text(const Model& model, const std::vector<std::size_t>& inputs, const Box& at);
/// "the risk to one person (individual_risk)", or the name alone if the quantity has no words.
std::string in_words(const Model& model, const std::string& quantity);

Cell range_cell(const Interval& range, int digits);
Cell verdict_cell(Verdict verdict, bool simulated);
Cell outcome_cell(const Outcome& outcome, int digits);
/// "name (unit)".
std::string labelled(const std::string& name, const std::string& unit);

void add_verdict(Document& document, const Model& model, const VerdictResult& verdict, int digits);
/// One list: the items of `list`, and then the conditions.
void add_conditions(Document& document, const std::vector<std::string>& conditions,
                    BulletList list = {});
void add_verdicts(Document& document, const Case& loaded, const Assessment& assessment, int digits);
/// The extreme values found, with their inputs, and the model's own estimates.
void add_highest_and_estimates(Document& document, const Case& loaded, const Assessment& assessment,
                               int digits);
void add_bin_results(Document& document, const Assessment& assessment, int digits);
/// Where the values come from that a simulation or a table gave.
void add_unstated_values(Document& document, const Notes& notes);
void add_not_covered(Document& document, const Notes& notes);

}  // namespace riskbound
