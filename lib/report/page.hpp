#pragma once
// The parts that every page has, whatever its command.

#include "riskbound/report/wording.hpp"

namespace riskbound {

struct Listing;

/// A quantity in words, with its unit, and its name beside. With no words, the name serves.
Cell quantity_cell(const Model& model, const std::string& name, const std::string& unit = "");
/// `start` goes before the words, as in "Convergence of ".
Heading quantity_heading(const Model& model, const std::string& name, const std::string& unit = "",
                         const std::string& start = "");
/// Exactly, in the unit in which it was written, or else in `unit`.
std::string limit_text(const Limit& limit, const std::string& unit);

/// Makes page one of a document that opens with its verdicts: the warnings and what is not covered
/// go before its first heading or figure. Verdicts too many for one sheet get a summary first.
void add_front_page(Document& document, const Case& loaded,
                    const std::vector<VerdictResult>& verdicts,
                    const std::vector<std::string>& warnings);

/// One row for each verdict, the worst first, and then each of their conditions once.
class VerdictSummary {
 public:
  /// `source` tells the cases apart; it is empty if there is only one.
  void add(const std::string& source, const Model& model,
           const std::vector<VerdictResult>& verdicts);
  void write(Document& document) const;

 private:
  bool has_sources_ = false;
  std::vector<std::pair<Verdict, std::vector<Cell>>> rows_;
  std::vector<std::string> conditions_;
};

/// The worst first, as a reader should meet them.
inline constexpr std::array verdicts_by_concern = {Verdict::exceeds, Verdict::depends,
                                                   Verdict::undecided, Verdict::complies};

/// The conditions on these quantities that no verdict has stated.
void add_other_conditions(Document& document, const Case& loaded, const Assessment& assessment);

/// What is not covered, after `more` on what is. The warnings come last, as they may be many.
void add_cautions(Document& document, const std::vector<std::string>& warnings,
                  const std::vector<std::string>& not_covered,
                  const std::vector<std::string>& more);

Table without_empty_columns(Table table);
void add_listing(Document& document, const Listing& listing);

/// A page gives words for the quantities of `model`. Text passes null, and has only their names.
void add_bounds_table(Document& document, const Model* model, const Assessment& assessment,
                      int digits);

/// The changes to single inputs that would meet the limit.
void add_remedies(Document& document, const LimitExplanation& limit);

/// What adds most to the risk that `subject` names.
void add_sources(Document& document, const Sources& sources, const std::string& subject);

/// A paragraph for each level or drop, without the conditions.
void add_zone_findings(Document& document, const Case& loaded, const Zones& zones);

/// The results by section, if the case is judged by a regulation whose sections its model knows.
void add_rule_sections(Document& document, const Case& loaded, const Assessment& assessment,
                       const Dossier& dossier, int digits);

/// The limits, the ranges, the single values, and all that the model lists.
void add_case_numbers(Document& document, const Case& loaded);
/// Those numbers, the formulas, the bounds of each step, and the assumptions.
void add_calculation(Document& document, const Case& loaded,
                     const std::vector<QuantityResult>& quantities, int digits);
void add_assumptions(Document& document, const Notes& notes);
/// The date, and how to repeat the run. Throws InputError if SOURCE_DATE_EPOCH is not a time.
void add_record(Document& document, const std::vector<FileRecord>& files, const Run& run);

}  // namespace riskbound
