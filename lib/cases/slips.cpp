#include "riskbound/cases/slips.hpp"

#include "riskbound/cases/own_formula.hpp"
#include "riskbound/expression/range_cache.hpp"

namespace riskbound {
namespace {

bool has_word(const std::string& name, std::initializer_list<const char*> words) {
  const std::string stem = key_form(name.substr(0, name.find('[')));
  return std::ranges::any_of(
      words, [&](const char* word) { return stem.find(word) != std::string::npos; });
}

/// No named standard allows a person more than 1e-3, or a launch more than 1e-2.
std::optional<Rational> loosest_limit_on(const Quantity& quantity, bool is_formula) {
  const std::string& name = quantity.name;
  if (has_word(name, {"individual_risk", "risk_outside"})) return decimal("1e-3");
  if (has_word(name, {"collective_risk"})) return decimal("1e-2");
  if (has_word(name, {"risk"}) && quantity.unit == "1/yr") return decimal("1e-2");
  if (has_word(name, {"probability"})) return 1;
  if (name == "overpressure" && !is_formula) return 1000000;  // Pa; nothing near it stands
  return std::nullopt;
}

/// An exponent in the wrong unit leaves next to nothing.
bool vanishes(const Quantity& formula, const Model& model, const Rational& limit) {
  const double most =
      RangeCache(box_of(model.inputs), Arithmetic::doubles).of(formula.value).range.upper();
  return most > 0 && most < 1e-100 * nearest_double(limit);
}

}  // namespace

void check_inputs_among_formulas(const Entry& root, const std::vector<std::string>& asked,
                                 Values& values) {
  const Entry* formulas = root.find("formulas");
  for (std::size_t i = 0; formulas != nullptr && i < formulas->items.size(); ++i) {
    const Entry& formula = formulas->items[i];
    const std::string key = key_form(formula.key);
    if (std::ranges::count(asked, key) == 0 || root.need("inputs").find(key) != nullptr) continue;
    const std::string words =
        "has the name of an input of the model, which does not read it there. Move it to [inputs], "
        "or rename it";
    if (values.loaded().is_strict)
      formula.fail("the formula " + in_quotes(formula.key) + " " + words);
    values.note("The formula " + in_quotes(formula.key), {words, true});
  }
}

void doubt_limits(const Case& loaded, Values& values) {
  for (const Limit& limit : loaded.limits) {
    const std::string subject = "The limit on " + limit.quantity;
    const Quantity quantity = loaded.model.quantity(limit.quantity);
    const bool is_formula = is_own_formula(loaded, limit.quantity);
    if (is_formula && vanishes(quantity, loaded.model, limit.at_most))
      values.note("The formula " + in_quotes(limit.quantity),
                  {"is under 1e-100 of its limit for every input. Check the units of its inputs"},
                  limit.quantity);
    if (const auto loosest = loosest_limit_on(quantity, is_formula);
        loosest && limit.at_most > *loosest)
      values.note(
          subject,
          {"is looser than any standard that riskbound knows. Check its exponent and its unit"},
          limit.quantity);
    if (!loaded.model_name.empty() &&
        has_word(limit.quantity, {"no_accident", "evacuation_probability", "protection_probability",
                                  "blocking_time", "reliability", "distance"}))
      values.note(subject,
                  {"is an upper one, though more of it is safer. It shows nothing about the risk"},
                  limit.quantity);
  }
}

}  // namespace riskbound
