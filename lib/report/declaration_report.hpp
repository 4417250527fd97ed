#pragma once
// A building's pages, ready to print. Neither is an official form.

#include "riskbound/analysis/declaration.hpp"
#include "riskbound/report/report.hpp"

namespace riskbound {

/// The finding and what it rests on, for the owner to sign.
std::string declaration_html(const Case& loaded, const Assessment& assessment,
                             const Declaration& declaration, const Run& run);
/// The whole calculation, for whoever checks it.
std::string calculation_note_html(const Case& loaded, const Assessment& assessment,
                                  const Dossier& dossier, const Declaration& declaration,
                                  const Run& run);

}  // namespace riskbound
