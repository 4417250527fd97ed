#pragma once
// Text and JSON, as the portal takes and gives them.

#include <nlohmann/json.hpp>
#include <optional>

#include "refusal.hpp"

namespace riskbound::portal {

using Json = nlohmann::json;
using Id = std::int64_t;

inline constexpr std::size_t rows_on_a_page = 50;

std::string as_text(const Json& value);

/// Throws Refusal unless it is a JSON object of a modest depth.
Json parse_object(const std::string& text);

/// One line, trimmed. Throws Refusal if it is no text, or has more than `most` characters.
std::string line_in(const Json& object, const std::string& key, std::size_t most);
/// The same, as it was typed.
std::string text_in(const Json& object, const std::string& key, std::size_t most);

/// Nothing unless it is just digits.
std::optional<Id> whole_number_in(std::string_view text);

std::size_t characters_in(std::string_view text);

/// In any alphabet.
std::string in_lower_case(const std::string& text);
/// Alike for names that differ only in letter case, or in spaces and hyphens.
std::string folded(const std::string& name);

/// For a URL or a header.
std::string percent_encoded(const std::string& text);

/// Seconds since 1970.
std::int64_t now();

}  // namespace riskbound::portal
