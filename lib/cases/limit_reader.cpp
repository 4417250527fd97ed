#include "riskbound/cases/limit_units.hpp"
#include "riskbound/cases/limits.hpp"
#include "riskbound/cases/loading.hpp"
#include "riskbound/cases/own_formula.hpp"
#include "riskbound/models/keys/requirement.hpp"
#include "riskbound/models/launch/groups.hpp"

namespace riskbound {
namespace {

/// The row's quantity: that of its own group, in a launch that has staff.
std::string quantity_of(const StandardLimit& row, const Case& loaded) {
  const std::string total(row.quantity);
  const bool is_apart = !row.group.empty() && loaded.launch && has_staff(*loaded.launch);
  return is_apart ? of_group(total, std::string(row.group)) : total;
}

/// A standard for containment covers every planned drop, so each needs its area.
std::vector<std::string> drops_under(const Launch& launch, const Entry& at) {
  std::vector<std::string> names;
  for (const Failure& failure : launch.failures) {
    if (failure.is_planned && failure.drop_area.empty())
      at.fail("the planned drop " + in_quotes(failure.name) +
              " has no 'drop_area'; riskbound zones --for drops can find one");
    if (failure.is_planned) names.push_back("chance_outside[" + failure.name + "]");
  }
  return names;
}

/// A standard for hits covers every place without people, unless the case names one.
std::vector<std::string> quantities_under(const StandardLimit& row, const Case& loaded,
                                          const Entry& at) {
  if (row.quantity == "chance_outside" && loaded.launch) return drops_under(*loaded.launch, at);
  if (row.quantity != "hit_probability" || !loaded.launch) return {quantity_of(row, loaded)};
  std::vector<std::string> names;
  for (const Place& place : loaded.launch->places) {
    if (!place.population && !place.is_boundary)
      names.push_back("hit_probability[" + place.name + "]");
  }
  return names;
}

std::string standard_named(const Entry& entry) {
  std::vector<std::string> names;
  for (const StandardLimit& row : standard_limits) {
    if (names.empty() || names.back() != row.standard) names.emplace_back(row.standard);
  }
  return names[entry.choice(names)];
}

bool is_named_as_risk(const std::string& name) {
  return std::ranges::any_of(
      std::array{"risk", "probab", "chance", "frequen", "casualt"},
      [&](const char* word) { return key_form(name).find(word) != std::string::npos; });
}

class LimitReader {
 public:
  LimitReader(const Entry& root, const Case& loaded, Values& values)
      : root_(root), loaded_(loaded), values_(values), units_(values) {}

  std::vector<Limit> all() {
    for (const Entry* table : root_.tables("limits")) {
      table->allow_only({"quantity", "at_most", "standard", "place"});
      if (table->find("standard") != nullptr) {
        add_standard(*table);
      } else if (const Entry* place = table->find("place")) {
        place->fail(
            "'place' goes with a standard; with at_most, write quantity = "
            "\"" +
            std::string(loaded_.model_name == "site" ? "individual_risk" : "hit_probability") +
            "[NAME]\"");
      } else {
        add_number(*table);
      }
    }
    for (const Limit& limit : limits_) {
      note_rest_of_standard(limit);
      bar_negative_risk(limit);
    }
    note_unjudged_groups();
    note_other_hazards();
    return std::move(limits_);
  }

 private:
  /// Null for a quantity of the model.
  [[nodiscard]] Quantity* formula_named(const std::string& name) const {
    if (!is_own_formula(loaded_, name)) return nullptr;
    return &*std::ranges::find(values_.loaded().model.quantities, name, &Quantity::name);
  }

  /// An input becomes a quantity once a limit names it.
  Quantity quantity_named(const std::string& name, const Entry& at) {
    const Draft& draft = values_.loaded();
    if (const Entry* input = root_.find("inputs")->find(name);
        input != nullptr && input->key == name && !draft.model.find(name)) {
      const Value value = values_.value_of(name);
      draft.model.define(name, value.si,
                         value.measure.reported(draft.is_strict).unit_name(draft.is_strict));
      draft.formulas.emplace_back(name, input->written());
    }
    if (loaded_.launch && name == "individual_risk" && !draft.model.find(name))
      at.fail(
          "individual_risk needs people, and no place has any: give a 'population' or 'density', "
          "or "
          "for a map file a 'population_property'");
    return located(at.source, [&] { return draft.model.quantity(name); });
  }

  /// Format 2 needs a unit on a limit wherever its quantity has one; format 1, on an input not in
  /// SI.
  void check_bare_limit(const Quantity& quantity, const Value& limit, const Entry& at) {
    const bool is_yearly_option = at.source.file.starts_with("--") && quantity.unit == "1/yr";
    std::string needed = values_.loaded().is_strict && !limit.measure.is_zero() && !is_yearly_option
                             ? quantity.unit
                             : "";
    if (formula_named(quantity.name) != nullptr) {
      const auto own = values_.value_of(quantity.name).unit;
      if (own && (limit.unit || own->scale != 1 || own->offset != 0))
        Values::check_unit(limit, "the limit on " + quantity.name, own->name, at.source);
    }
    if (limit.measure.is_bare() && !needed.empty())
      at.fail("the limit on " + quantity.name + " needs a unit, as in \"" + at.written() + " " +
              needed + "\"");
  }

  void add_number(const Entry& table) {
    const Entry& name = table.need("quantity");
    const Quantity quantity = quantity_named(name.name(), name);
    const Entry& at = table.need("at_most");
    const Value limit = values_.read(at, "at_most");
    const auto& number = limit.measure.number->value;
    if (!number || !enclose(*number).is_bounded())
      at.fail("a limit must be one exact, finite number");
    check_bare_limit(quantity, limit, at);
    Quantity* formula = formula_named(quantity.name);
    limits_.push_back(formula != nullptr ? units_.on_formula(*formula, limit, at, false)
                                         : LimitUnits::on_model_quantity(quantity, limit, at));
  }

  void add_standard(const Entry& table) {
    const Entry& entry = table.need("standard");
    if (const Entry* both = table.find("at_most"))
      both->fail("give either a standard or at_most, not both");
    const std::string standard = standard_named(entry);
    const Entry* chosen = table.find("quantity");
    const Entry* place = table.find("place");
    const bool has_one_row =
        std::ranges::count(standard_limits, standard, &StandardLimit::standard) == 1;
    const std::size_t count = limits_.size();
    for (const StandardLimit& row : standard_limits) {
      if (row.standard != standard ||
          (chosen != nullptr && !has_one_row && !chosen->name().starts_with(row.quantity)))
        continue;
      if (!loaded_.model_name.empty() && chosen == nullptr &&
          row.yearly == (loaded_.launch != nullptr))
        entry.fail(period_fault("the risk of this case", row.yearly));
      const bool is_moved =
          chosen != nullptr && (row.group.empty() || chosen->name() != row.quantity);
      std::vector<std::string> quantities =
          is_moved ? std::vector{chosen->name()} : quantities_under(row, loaded_, entry);
      if (!is_moved && row.quantity == "aircraft_hit_probability" &&
          !loaded_.model.find(quantities.front()))
        entry.fail(
            "a launch has no aircraft among its places. Give this standard the 'quantity' that is "
            "your own formula for the chance that one is hit");
      if (row.quantity.starts_with("societal_risk") && !is_moved &&
          !loaded_.model.find(quantities.front()))
        entry.fail("the standard '" + standard +
                   "' limits a site's F-N curve, which this case does not have");
      if (place != nullptr && row.quantity.starts_with("societal_risk"))
        place->fail("the standard '" + standard +
                    "' limits the deaths in all places together, so it takes no 'place'");
      if (place != nullptr && row.quantity == "individual_risk" && loaded_.model_name != "site")
        place->fail("the standard '" + standard +
                    "' limits the risk to a person anywhere, so it takes no 'place'");
      if (place != nullptr) quantities = {std::string(row.quantity) + "[" + place->name() + "]"};
      for (const std::string& name : quantities) add_row(row, quantity_named(name, entry), entry);
    }
    if (limits_.size() == count)
      entry.fail("the standard '" + standard + "' limits nothing that this case has");
  }

  void add_row(const StandardLimit& row, const Quantity& quantity, const Entry& at) {
    const std::string subject = "The standard " + std::string(row.standard);
    const Unit unit = parse_unit(row.yearly ? "1/yr" : "");
    const Expr number = decimal(row.at_most);
    Limit limit{quantity.name, *number->value};
    if (Quantity* formula = formula_named(quantity.name)) {
      limit =
          units_.on_formula(*formula, {number, unit, false, Measure::of(number, unit)}, at, true);
      values_.note(subject,
                   {"is put on the case's own formula " + in_quotes(quantity.name) +
                    ", and not on a model's " + std::string(row.quantity)},
                   quantity.name);
    } else if (quantity.unit != unit.name) {
      at.fail(period_fault(quantity.name, row.yearly));
    } else if ((quantity.name != row.quantity &&
                quantity.name.substr(0, quantity.name.find('[')) != row.quantity) ||
               is_of_others(quantity.name, row)) {
      values_.note(subject,
                   {"limits " + quantity_of(row, loaded_) + ", and is put on " + quantity.name +
                    " in its place"},
                   quantity.name);
    }
    limit.standard = row.standard;
    limit.authority = row.source;
    limits_.push_back(std::move(limit));
  }

  void note_rest_of_standard(const Limit& limit) {
    if (std::ranges::count(standard_limits, limit.standard, &StandardLimit::standard) < 2) return;
    for (const StandardLimit& row : standard_limits) {
      const auto is_judged = [&](const Limit& other) {
        return other.quantity.starts_with(row.quantity) && !is_of_others(other.quantity, row);
      };
      if (row.standard == limit.standard && std::ranges::none_of(limits_, is_judged))
        values_.note("The standard " + limit.standard,
                     {"also limits " + quantity_of(row, loaded_) + ", which is not judged here"},
                     limit.quantity);
    }
  }

  /// Whether the quantity is the risk to another group than the row protects.
  [[nodiscard]] bool is_of_others(const std::string& quantity, const StandardLimit& row) const {
    const auto group = loaded_.launch ? group_in(*loaded_.launch, quantity) : std::nullopt;
    return group && !row.group.empty() && *group != row.group;
  }

  void note_unjudged_groups() {
    if (!loaded_.launch || !has_staff(*loaded_.launch) || limits_.empty()) return;
    for (const std::string group : group_names) {
      const auto judges = [&](const Limit& limit) {
        return limit.quantity == "collective_risk" || limit.quantity == "individual_risk" ||
               group_in(*loaded_.launch, limit.quantity) == group;
      };
      if (members_of(*loaded_.launch, group).empty() || std::ranges::any_of(limits_, judges))
        continue;
      values_.loaded().notes.conditions.push_back(
          {group == "staff" ? "The case has staff, and no limit judges their collective or "
                              "individual risk. The standard faa-450-neighbouring does."
                            : "The case has members of the public, and no limit judges their "
                              "collective or individual risk. The standard faa-450-public does."});
    }
  }

  void note_other_hazards() {
    const auto adds_them = [](const Limit& limit) {
      return limit.authority.starts_with("14 CFR 450.101");
    };
    if (!loaded_.launch || std::ranges::none_of(limits_, adds_them)) return;
    values_.loaded().notes.not_covered.emplace_back(
        "toxic release and far-field blast beyond the damage radius (14 CFR 450.101 adds their "
        "risk to that of debris)");
  }

  void bar_negative_risk(const Limit& limit) {
    const Quantity* formula = formula_named(limit.quantity);
    if (formula == nullptr || limit.at_most <= 0 ||
        (limit.standard.empty() && formula->unit != "1/yr" && !is_named_as_risk(formula->name)))
      return;
    if (is_somewhere_negative(values_.loaded().model, formula->value))
      values_.note("The formula " + in_quotes(formula->name),
                   {"is below 0 for some inputs, which no risk can be", true}, formula->name);
  }

  const Entry& root_;
  const Case& loaded_;
  Values& values_;
  LimitUnits units_;
  std::vector<Limit> limits_;
};

}  // namespace

std::vector<Limit> read_limits(const Entry& root, const Case& loaded, Values& values) {
  return LimitReader(root, loaded, values).all();
}

}  // namespace riskbound
