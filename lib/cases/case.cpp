#include "riskbound/cases/case.hpp"

#include "riskbound/cases/loading.hpp"
#include "riskbound/cases/option_values.hpp"
#include "riskbound/cases/settings.hpp"
#include "riskbound/cases/slips.hpp"
#include "riskbound/expression/load_watch.hpp"
#include "riskbound/expression/normal_law.hpp"
#include "riskbound/expression/spelling.hpp"
#include "riskbound/models/building/readers.hpp"
#include "riskbound/models/building/view.hpp"
#include "riskbound/models/launch/conditional.hpp"
#include "riskbound/models/launch/readers.hpp"
#include "riskbound/models/launch/rule/drops.hpp"
#include "riskbound/models/launch/view.hpp"
#include "riskbound/models/site/readers.hpp"
#include "riskbound/models/site/view.hpp"
#include "riskbound/models/tank/tank.hpp"
#include "riskbound/models/tank/view.hpp"

namespace riskbound {
namespace {

std::vector<ModelDefinition>& added_models() {
  static std::vector<ModelDefinition> models = {{"tank-explosion", build_tank_explosion}};
  return models;
}

std::vector<std::string> model_names() {
  std::vector<std::string> names = {"none", "launch", "site", "building-fire"};
  for (const ModelDefinition& model : added_models()) names.push_back(model.name);
  return names;
}

/// A key that looks like no key of this model is refused before its absence can cause a vaguer
/// error.
void check_top_keys(const Entry& root, const std::string& model,
                    const std::vector<std::string>& choices, bool choices_known) {
  std::vector<std::string> known = {"title",    "format",    "model",  "inputs",
                                    "formulas", "functions", "tables", "limits"};
  if (model == "launch")
    known.insert(known.end(), {"site", "trajectory", "wind", "failures", "places", "cleared",
                               "ship", "aircraft"});
  if (model == "site") known.insert(known.end(), {"site", "scenarios", "places"});
  if (model == "building-fire")
    known.insert(known.end(), {"floors", "rooms", "doors", "simulation", "fire_output"});
  known.insert(known.end(), choices.begin(), choices.end());
  Entry keys{Entry::Kind::table, "", "", {}, root.source};
  for (const Entry& item : root.items) {
    const bool may_be_choice = !choices_known && !model.empty() && item.items.empty();
    if (!may_be_choice) keys.items.push_back({item.kind, item.key, "", {}, item.source});
  }
  keys.allow_only(known);
}

void account_for_inputs(const Entry& inputs, Case& loaded, Values& values,
                        const TableContext& context) {
  std::vector<ListedInput> listed;
  const auto is_choice = [&](const Entry& entry) {
    return std::ranges::count(context.asked_choices(), key_form(entry.key)) > 0;
  };
  std::vector<std::string> known = context.asked();
  for (const Entry& entry : inputs.items) {
    if (values.is_used(entry)) known.push_back(entry.key);
  }
  for (const Entry& entry : inputs.items) {
    const bool is_setting = entry.source.file.starts_with("--");
    // A building's input may belong to another way of finding the evacuation probability.
    const bool is_idle = loaded.model_name == "building-fire" &&
                         std::ranges::count(building_input_names(), key_form(entry.key)) > 0;
    if (is_idle && !values.is_used(entry)) continue;
    if (!values.is_used(entry) && (is_setting || !context.asked().empty())) {
      entry.fail("unknown key " + in_quotes(entry.key) + ": nothing in this case uses it" +
                 hint_for(entry.key, known, "key"));
    }
    const Value value = is_choice(entry) ? Value{0, std::nullopt, true} : values.input(entry);
    listed.push_back(
        {printable(entry.key), entry.written(), value.si, false, is_setting, value.listed_unit()});
  }
  for (const Entry& entry : inputs.items) {
    if (!values.is_used(entry))
      loaded.notes.warnings.push_back("the input " + in_quotes(entry.key) + " is not used");
  }
  loaded.inputs.insert(loaded.inputs.begin(), listed.begin(), listed.end());
}

}  // namespace

Case case_from(Entry root, const std::filesystem::path& folder, FileReader files,
               const LoadOptions& options) {
  const Entry* format = root.find("format");
  if (format != nullptr && format->number() != 1 && format->number() != 2)
    format->fail("this release reads case files of formats 1 and 2");
  const bool is_strict = format != nullptr && format->number() == 2;
  const std::vector<LateSetting> late_settings = apply_settings(root, options.settings, is_strict);
  replace_limits(root, options);
  const Entry& inputs = inputs_table(root);
  Case loaded;
  const Entry* title = root.find("title");
  loaded.title = title != nullptr
                     ? title->name()
                     : printable(std::filesystem::path(root.source.file).filename().string());
  if (const Entry* name = root.find("model"))
    loaded.model_name = model_names()[name->choice(model_names())];
  if (loaded.model_name == "none") loaded.model_name.clear();
  loaded.model.holds_beyond_ranges = loaded.model_name.empty();
  check_top_keys(root, loaded.model_name, {}, false);

  const bool is_added = std::ranges::count(added_models().begin() + 1, added_models().end(),
                                           loaded.model_name, &ModelDefinition::name) > 0;
  Values values({loaded.model, loaded.notes, loaded.inputs, loaded.formulas, is_strict, is_added},
                &inputs, root.find("formulas"));
  TableContext context(values, inputs, root);
  const Reading reading{
      values, files, folder, options.deadline.share(0.9), options.seed, options.only_own_files};
  values.definitions.read(root, reading);
  values.read_plain_inputs();
  located(inputs.source, [&] {
    if (loaded.model_name == "launch") {
      const std::shared_ptr<Launch> launch = read_launch(root, reading);
      build_launch(launch, loaded.model, loaded.notes);
      add_drop_quantities(*launch, loaded.model);
      loaded.launch = launch;
      loaded.view = view_of(launch, root);
      note_launch_gaps(*launch, loaded.model, loaded.notes);
      note_people(*launch, loaded.model, loaded.notes);
      offer_conditional_casualties(launch, root, loaded.model, loaded.notes);
    } else if (loaded.model_name == "site") {
      const std::shared_ptr<Facility> site = read_site(root, reading, build_tank_explosion);
      build_site(site, loaded.model);
      note_site_gaps(*site, loaded.model, loaded.notes);
      loaded.view = view_of(site, root);
    } else if (loaded.model_name == "building-fire") {
      BuildingExtras extras = read_building(root, reading);
      extras.seed = options.seed;
      extras.deadline = options.deadline.share(0.9);
      BuildingWorkings workings = build_building_fire(context, extras);
      loaded.view = std::make_shared<BuildingView>(root, std::move(extras), std::move(workings));
    } else if (!loaded.model_name.empty()) {
      std::ranges::find(added_models(), loaded.model_name, &ModelDefinition::name)->build(context);
      if (loaded.model_name == "tank-explosion") yield_cloud_names(root, loaded.model);
      loaded.view = loaded.model_name == "tank-explosion" ? std::make_shared<TankView>(root)
                                                          : std::make_shared<CaseView>(root);
    }
    if (loaded.view) put_into_words(loaded.model, loaded.view);
  });
  check_top_keys(root, loaded.model_name, context.asked_choices(), true);
  values.define_formulas();
  check_inputs_among_formulas(root, context.asked(), values);
  if (loaded.model.quantities.empty())
    root.fail("the case has nothing to compute: give a model, or [formulas]");
  loaded.limits = read_limits(root, loaded, values);
  doubt_limits(loaded, values);
  account_for_inputs(inputs, loaded, values, context);
  for (const LateSetting& setting : late_settings) finish_setting(setting, loaded, values);
  values.definitions.warn_of_unused(loaded.notes);
  loaded.tables = values.definitions.listed();
  if (std::ranges::any_of(loaded.model.inputs,
                          [](const Input& input) { return input.law && input.law->has_tail(); }))
    loaded.notes.not_covered.emplace_back(
        "the far tails of normal and lognormal inputs, each with a chance of at most 1e-9");
  values.pass_on_conditions();
  if (loaded.limits.empty()) values.warn_of_doubts();
  loaded.files = std::move(files.files);
  loaded.notes.warnings.insert(loaded.notes.warnings.begin(), files.warnings.begin(),
                               files.warnings.end());
  return loaded;
}

Case load_case(const std::filesystem::path& path, const LoadOptions& options) {
  return load_in_time(path.string(), options.deadline, [&] {
    FileReader files{options.encoding};
    Entry root = parse_toml(files.read(path, {}, FileReader::most_case_megabytes), path.string());
    return case_from(std::move(root), path.parent_path(), std::move(files), options);
  });
}

Case parse_case(std::string_view text, const std::filesystem::path& path,
                const LoadOptions& options) {
  return load_in_time(path.string(), options.deadline, [&] {
    FileReader files{options.encoding};
    Entry root = parse_toml(files.decode(std::string(text), path.string()), path.string());
    return case_from(std::move(root), path.parent_path(), std::move(files), options);
  });
}

Case formula_case(const std::string& formula, const std::vector<std::string>& inputs,
                  const LoadOptions& options) {
  const Source source{"formula"};
  if (!is_utf8(formula)) throw InputError(source, "this is not UTF-8 text");
  Entry root{Entry::Kind::table, "", "", {Entry::of_text("title", formula, source)}, source};
  root.items.push_back(
      {Entry::Kind::table, "formulas", "", {Entry::of_text("value", formula, source)}, source});
  for (const std::string& input : inputs) {
    const Entry typed = setting_from(input, "input");
    inputs_table(root).items.push_back(
        trimmed(typed.text).starts_with('{') ? as_value(typed, typed.key) : typed);
  }
  return case_from(std::move(root), {}, {}, options);
}

void add_model(ModelDefinition definition) {
  if (std::ranges::count(model_names(), definition.name) > 0)
    throw InputError("there is already a model named '" + definition.name + "'");
  added_models().push_back(std::move(definition));
}

}  // namespace riskbound
