#pragma once
// The words from which the forms let a user choose.

#include "values.hpp"

namespace riskbound::portal {

inline constexpr auto building_types = std::to_array<std::string_view>(
    {"school", "kindergarten", "college", "hospital", "care home", "hotel", "shop", "office",
     "theatre", "sports hall", "other building"});

/// What reviewers filter by. Only a building has a choice, so nothing else can pass for one.
std::string type_of(const Json& case_row);

/// A Vocabulary, but for its districts.
const Json& vocabulary();

}  // namespace riskbound::portal
