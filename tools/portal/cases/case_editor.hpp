#pragma once

#include "cases/case_text.hpp"

namespace riskbound::portal {

/// The text after a list of CaseChange. Whatever they do not name stays as it was, comments too.
/// The new text is read again, and must hold just what was asked; otherwise this throws Refusal.
std::string with_changes(const CaseText& original, const Json& changes);

}  // namespace riskbound::portal
