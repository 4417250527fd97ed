#include "riskbound/cases/settings.hpp"

#include "riskbound/cases/option_values.hpp"
#include "riskbound/expression/spelling.hpp"
#include "riskbound/expression/tape.hpp"
#include "riskbound/models/building/building_fire.hpp"

namespace riskbound {
namespace {

/// A key of some table of the case, which may not have it yet.
struct KeyInPlace {
  Entry* table;
  std::string key;
  std::string label;  ///< with the names of the tables that hold it
};

std::string label_form(std::string text) {
  std::ranges::replace(text, '.', ' ');
  return key_form(text);
}

/// Whether a value of the case may use `name`.
bool mentions(const Entry& entry, const std::string& name) {
  const auto is_word = [&](std::size_t i) {
    return i < entry.text.size() &&
           (std::isalnum(static_cast<unsigned char>(entry.text[i])) != 0 || entry.text[i] == '_');
  };
  static const std::set<std::string> prose = {
      "title",   "name",  "file",    "impacts",
      "columns", "floor", "drawing", "uncovered_harmless_because"};
  if (prose.contains(key_form(entry.key))) return false;
  for (std::size_t at = 0; (at = entry.text.find(name, at)) != std::string::npos; ++at) {
    if (!is_word(at - 1) && !is_word(at + name.size())) return true;
  }
  return std::ranges::any_of(entry.items, [&](const Entry& item) { return mentions(item, name); });
}

/// `wanted` is a key, after the names of none, some or all of the tables that hold it.
void find_keys(Entry& table, const std::vector<std::string>& path, const std::string& wanted,
               std::vector<KeyInPlace>& found) {
  std::string label;
  for (const std::string& name : path) label += name + " ";
  std::string prefix;
  for (std::size_t used = 0; !path.empty() && used <= path.size(); ++used) {
    if (used > 0) prefix.insert(0, label_form(path[path.size() - used]) + "_");
    if (!wanted.starts_with(prefix)) continue;
    const std::string key = wanted.substr(prefix.size());
    if (used > 0 || table.find(key) != nullptr) found.push_back({&table, key, label + key});
  }
  for (Entry& item : table.items) {
    const std::string key = key_form(item.key);
    static const std::set<std::string> not_keys = {"inputs", "formulas", "functions", "limits",
                                                   "floors"};
    if (path.empty() && not_keys.contains(key)) continue;
    const std::span<Entry> group =
        item.kind == Entry::Kind::table ? std::span(&item, 1) : std::span(item.items);
    for (std::size_t i = 0; i < group.size() && group[i].kind == Entry::Kind::table; ++i) {
      const Entry* name = key == "site" ? nullptr : group[i].find("name");
      std::vector<std::string> deeper = path;
      const std::string singular =
          key.ends_with('s') && key != "debris" ? key.substr(0, key.size() - 1) : key;
      deeper.push_back(name != nullptr
                           ? name->written()
                           : (&group[i] == &item ? key : singular + " " + std::to_string(i + 1)));
      find_keys(group[i], deeper, wanted, found);
    }
  }
}

bool is_input_of_model(const Entry& root, const std::string& name) {
  const Entry* model = root.find("model");
  return model != nullptr && key_form(model->text) == "building_fire" &&
         std::ranges::count(building_input_names(), key_form(name)) > 0;
}

/// Returns false if no formula or key has the setting's name.
bool replace_in_place(Entry& root, const Entry& setting) {
  const std::string& name = setting.key;
  if (const Entry* formulas = root.find("formulas");
      formulas != nullptr && formulas->find(name) != nullptr) {
    root.items[formulas - root.items.data()].put(as_value(setting, name));
    return true;
  }
  std::vector<KeyInPlace> found;
  if (!mentions(root, name)) find_keys(root, {}, label_form(name), found);
  const auto is_new = [](const KeyInPlace& place) {
    return place.table->find(place.key) == nullptr;
  };
  if (!std::ranges::all_of(found, is_new)) std::erase_if(found, is_new);
  // "vehicle radius at 20 s" names no key.
  std::erase_if(
      found, [&](const KeyInPlace& place) { return is_new(place) && !name.ends_with(place.key); });
  if (found.size() > 1) {
    setting.fail(in_quotes(name) + " is ambiguous: " + std::to_string(found.size()) +
                 " values have that name. Say which, as in " + in_quotes(found[0].label) + " or " +
                 in_quotes(found[1].label));
  }
  if (!found.empty()) found.front().table->put(as_value(setting, found.front().key));
  return !found.empty();
}

/// The labels of ranges in tables have spaces.
bool is_label_of_range(const Entry& root, const std::string& name) {
  const bool has_tables = root.find("failures") != nullptr || root.find("scenarios") != nullptr ||
                          root.find("tables") != nullptr;
  return name.starts_with("range in ") || name.starts_with("tolerance of ") ||
         (has_tables && name.find(' ') != std::string::npos);
}

/// A bare number in place of a value with a unit would fail only later, in some formula.
void require_unit(const Entry& setting, const Entry& old) {
  std::optional<Unit> unit;
  try {
    const Syntax given = parse_value(setting.text, {});
    if (!given.has(Syntax::Kind::in_unit) && !given.has_names())
      unit = parse_value(old.text, {}).unit;
  } catch (const InputError&) {
    return;  // the value's own reader says what is wrong
  }
  if (unit && (!unit->is_dimensionless() || unit->has_angle))
    setting.fail(printable(old.key) + " needs a unit, as in " +
                 in_quotes(old.key + "=" + setting.text + " " + unit->name));
}

/// Returns the range's place among the model's inputs.
std::size_t narrow_range(const Entry& setting, Model& model) {
  const auto input = std::ranges::find(model.inputs, setting.key, &Input::name);
  if (input == model.inputs.end()) {
    std::vector<std::string> known;
    for (const Input& other : model.inputs) known.push_back(other.name);
    setting.fail("unknown key " + in_quotes(setting.key) + hint_for(setting.key, known, "key"));
  }
  const auto [lower, upper] = located(setting.source, [&] {
    return lone_value(setting.text, input->written.name.empty()
                                        ? std::nullopt
                                        : std::optional(parse_unit(input->written.name)));
  });
  const auto is_at_most = [](const Expr& a, const Expr& b) {
    return a == b || enclose_fixed(b - a).range.lower() >= BigFloat(0);
  };
  Input narrowed =
      located(setting.source, [&, from = lower.number, to = upper] { return input->on(from, to); });
  if (!is_at_most(input->exact_lower(), lower.number) || !is_at_most(upper, input->exact_upper()))
    setting.fail(in_quotes(setting.key) +
                 " has no key of its own, so it can only be set within its range");
  *input = std::move(narrowed);
  return input - model.inputs.begin();
}

}  // namespace

Entry& inputs_table(Entry& root) {
  if (root.find("inputs") == nullptr)
    root.items.push_back({Entry::Kind::table, "inputs", "", {}, root.source});
  Entry& inputs = root.items[root.find("inputs") - root.items.data()];
  if (inputs.kind != Entry::Kind::table) inputs.fail("write 'inputs' as a table, under [inputs]");
  return inputs;
}

Entry setting_from(const std::string& text, const std::string& origin) {
  const std::size_t equals = text.find('=');
  const std::string name(trimmed(std::string_view(text).substr(0, equals)));
  if (!is_utf8(text)) throw InputError({origin}, "this is not UTF-8 text");
  if (equals == std::string::npos || name.empty()) {
    throw InputError({origin},
                     in_quotes(text) + " should be NAME=VALUE, as in \"distance=[8, 20] m\"");
  }
  return Entry::of_text(name, text.substr(equals + 1), {origin});
}

Entry as_value(const Entry& setting, const std::string& key) {
  const std::string_view text = trimmed(setting.text);
  if (!text.starts_with('{') && !text.starts_with("[["))
    return Entry::of_text(key, std::string(text), setting.source);
  Entry value = parse_toml("value = " + std::string(text), setting.source.file).need("value");
  value.key = key;
  return value;
}

void set_input(Entry& root, Entry input) { inputs_table(root).put(std::move(input)); }

std::vector<LateSetting> apply_settings(Entry& root, const std::vector<std::string>& settings,
                                        bool is_strict) {
  std::vector<LateSetting> late;
  for (const std::string& text : settings) {
    const Entry setting = setting_from(text, "--set");
    std::erase_if(late,
                  [&](const LateSetting& earlier) { return earlier.entry.key == setting.key; });
    const bool is_input =
        inputs_table(root).find(setting.key) != nullptr || is_input_of_model(root, setting.key);
    if (!is_input && replace_in_place(root, setting)) {
      late.push_back({setting, false});
    } else if (!is_input && is_label_of_range(root, setting.key)) {
      late.push_back({setting, true});
    } else {
      if (const Entry* old = inputs_table(root).find(setting.key); old != nullptr && is_strict)
        require_unit(setting, *old);
      set_input(root, as_value(setting, setting.key));
    }
  }
  return late;
}

void finish_setting(const LateSetting& setting, Case& loaded, const Values& values) {
  const Entry& entry = setting.entry;
  ListedInput listed{printable(entry.key), printable(trimmed(entry.text)), 0, false, true};
  if (setting.narrows_range) {
    const std::size_t index = narrow_range(entry, loaded.model);
    listed.value = Expr::input(index);
    listed.unit = loaded.model.inputs[index].written;
  } else if (const Value* value = values.setting_read(std::string(trimmed(entry.text)))) {
    listed.value = value->si;
    listed.unit = value->listed_unit();
  }
  loaded.inputs.push_back(std::move(listed));
}

}  // namespace riskbound
