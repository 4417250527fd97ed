#include "values.hpp"

#include <clocale>
#include <cwctype>

#include "riskbound/formats/text.hpp"

namespace riskbound::portal {
namespace {

/// Copying and printing JSON recurse.
bool nests_too_deep(std::string_view json) {
  constexpr int deepest = 32;
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t i = 0; i < json.size() && depth <= deepest; ++i) {
    const char c = json[i];
    if (c == '"') is_in_string = !is_in_string;
    if (is_in_string && c == '\\') ++i;
    if (!is_in_string && (c == '[' || c == '{')) ++depth;
    if (!is_in_string && (c == ']' || c == '}')) --depth;
  }
  return depth > deepest;
}

}  // namespace

std::string as_text(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json parse_object(const std::string& text) {
  Json value = nests_too_deep(text) ? Json() : Json::parse(text, nullptr, false);
  if (!value.is_object()) throw Refusal(Status::bad_request, "This is not a JSON object.");
  return value;
}

std::string text_in(const Json& object, const std::string& key, std::size_t most) {
  const auto found = object.find(key);
  if (found == object.end() || !found->is_string())
    throw Refusal(Status::bad_request, "The " + key + " is missing, or is not text.");
  if (characters_in(found->get_ref<const std::string&>()) > most)
    throw Refusal(Status::bad_request,
                  "The " + key + " may have at most " + std::to_string(most) + " characters.");
  return *found;
}

std::string line_in(const Json& object, const std::string& key, std::size_t most) {
  return printable(text_in(object, key, most));
}

std::optional<Id> whole_number_in(std::string_view text) {
  constexpr std::size_t most_digits = 15;
  if (text.empty() || text.size() > most_digits ||
      text.find_first_not_of("0123456789") != std::string_view::npos)
    return std::nullopt;
  return std::stoll(std::string(text));
}

std::size_t characters_in(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0) != 0x80; });
}

std::string in_lower_case(const std::string& text) {
  static auto* const unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (!is_utf8(text)) return text;
  std::u32string letters = std::filesystem::path(text).u32string();
  for (char32_t& letter : letters)
    letter = unicode != nullptr ? towlower_l(letter, unicode) : std::towlower(letter);
  return std::filesystem::path(letters).string();
}

std::string folded(const std::string& name) { return in_lower_case(key_form(name)); }

std::string percent_encoded(const std::string& text) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char c : text) {
    encoded += std::isalnum(c) != 0 || c == '.' ? std::string(1, static_cast<char>(c))
                                                : std::string{'%', digits[c >> 4], digits[c & 15]};
  }
  return encoded;
}

std::int64_t now() { return std::time(nullptr); }

}  // namespace riskbound::portal
