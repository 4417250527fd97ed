#include <CLI/CLI.hpp>

#include "riskbound/expression/spelling.hpp"
#include "riskbound/report/report.hpp"
#include "settings.hpp"

namespace riskbound::tool {
namespace {

std::string shell_word(const std::string& word) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./=,+:";
  if (!word.empty() && word.find_first_not_of(plain) == std::string::npos) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

/// Also refuses NaN, which CLI::Range lets through.
CLI::Validator between(double least, double most) {
  return {[=](const std::string& text) -> std::string {
            const double value = std::strtod(text.c_str(), nullptr);
            return value >= least && value <= most
                       ? ""
                       : "must be a number from " + format_number(least) + " to " +
                             format_number(most);
          },
          ""};
}

CLI::Option* add_list(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                      const std::string& help) {
  // CLI11 would otherwise read "[8, 20]" as a list, and swallow the words that follow.
  return command.add_option(name, values, help)->allow_extra_args(false);
}

CLI::App& add_command(CLI::App& app, Settings& s, const std::string& name,
                      const std::string& help) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_flag("--json", s.json, "Print JSON instead of text");
  if (name == "new") return command;
  command.add_flag("--all", s.all, "Every named quantity, not only the headline ones");
  add_list(command, "--quantity", s.quantities, "Only this quantity; may be repeated")
      ->type_name("NAME");
  add_list(command, "--set", s.settings,
           "Replace a value, as in \"distance=[8,20] m\"; may be repeated")
      ->type_name("NAME=VALUE");
  if (name != "rank" && name != "zones") {
    add_list(command, "--standard", s.standards,
             "Judge by this standard, in place of the case's limits")
        ->type_name("NAME");
    add_list(command, "--at-most", s.limits,
             "The same for a limit of your own, as in \"overpressure=30 kPa\"")
        ->type_name(name == "range" ? "VALUE" : "QUANTITY=VALUE");
  }
  command.add_option("--tolerance", s.tolerance, "Relative tolerance of each refined end (1e-4)")
      ->check(between(1e-15, 1));
  command
      .add_option("--time-limit", s.time_limit,
                  "Seconds, after which the bounds so far are given (30)")
      ->check(between(0, 1e9));
  command.add_option("--samples", s.samples, "Monte Carlo samples; 0 for none (100000)")
      ->check(between(0, 1e12))
      ->type_name("N");
  command.add_option("--seed", s.seed, "Seed of the random numbers (1)")->type_name("N");
  command.add_option("--threads", s.threads, "Threads to use (every core)")
      ->check(between(1, 1024));
  command.add_option("--arithmetic", s.arithmetic, "What computes the bounds (double)")
      ->check(CLI::IsMember({"double", "mpfr"}));
  command
      .add_option("--encoding", s.encoding, "Of files that are not Unicode, such as windows-1251")
      ->type_name("NAME");
  command.add_option("--csv", s.csv, "Also write a table")->type_name("FILE");
  command.add_option("--html", s.html, "Also write a report to file or print")->type_name("FILE");
  if (name != "range") {
    command
        .add_option(name == "rank" ? "table" : "case", s.files,
                    name == "rank" ? "A CSV file of buildings" : "A case file")
        ->required()
        ->type_name("FILE")
        ->expected(1, name == "check" || name == "compare" ? -1 : 1);
  }
  return command;
}

void add_commands(CLI::App& app, Settings& s) {
  add_command(app, s, "assess",
              "Naive bounds, refined bounds, a Monte Carlo estimate, and a verdict for each limit");
  add_command(
      app, s, "check",
      "Verdicts only. Exits 0 if all limits are proved met, 1 if one can be broken, else 3");

  CLI::App& range =
      add_command(app, s, "range", "The same for one formula: range \"x^2 - x\" \"x=[0,1]\"");
  range.add_option("formula", s.formula, "The formula")->required();
  range.add_option("inputs", s.formula_inputs, "Its inputs")->type_name("NAME=VALUE");

  CLI::App& compare = add_command(
      app, s, "compare",
      "Every narrowing method on one case or many: bounds, excess width, evaluations and time");
  add_list(compare, "--methods", s.methods, "Only these, and skip none of them; stack them with +")
      ->delimiter(',')
      ->type_name("A,B");
  add_list(compare, "--split", s.split, "The inputs or quantities that moore splits")
      ->delimiter(',')
      ->type_name("NAME,NAME");
  compare
      .add_option("--subdivisions", s.subdivisions,
                  "Parts of each thing split (100; 31 for shared-inputs)")
      ->check(between(1, 1e7))
      ->type_name("M");
  add_list(compare, "--collapse", s.collapsed, "The quantities that collapse replaces")
      ->delimiter(',')
      ->type_name("NAME,NAME");
  compare
      .add_option("--collapse-threshold", s.collapse_threshold,
                  "Share of the likeliest cell's probability (0.2)")
      ->check(between(0, 1));

  add_command(app, s, "explain",
              "What makes the range wide, what dominates the risk, and what would comply");

  CLI::App& sweep = add_command(app, s, "sweep", "The case at several values of one input");
  sweep.add_option("--vary", s.vary, "The input and its values")
      ->required()
      ->type_name("NAME=A,B,C");
  sweep
      .add_option("--minimise,--minimize", s.minimise,
                  "Pick the value that keeps every limit and makes this least")
      ->type_name("QUANTITY");

  CLI::App& zones =
      add_command(app, s, "zones",
                  "Where a person's risk is proved above a level, proved below, and not settled");
  add_list(zones, "--level", s.levels, "One or more levels, with a unit or without (1e-6)")
      ->delimiter(',')
      ->type_name("A,B");
  zones
      .add_option("--for", s.target,
                  "What the zones are for: heat and overpressure for a site; the rest for a "
                  "launch, whose levels are then those of 14 CFR 450.133")
      ->check(CLI::IsMember({"person", "ship", "aircraft", "drops", "heat", "overpressure"}));
  zones.add_option("--geojson", s.geojson, "Also write the zones as GeoJSON")->type_name("FILE");
  zones.add_option("--kml", s.kml, "Also write the zones as KML")->type_name("FILE");

  CLI::App& fall = add_command(app, s, "fall", "Where each class of debris lands, by failure time");
  fall.add_option("--geojson", s.geojson, "Also write the falls as GeoJSON")->type_name("FILE");
  fall.add_option("--kml", s.kml, "Also write the falls as KML")->type_name("FILE");

  CLI::App& rank = add_command(app, s, "rank", "Many buildings by fire risk, and by district");
  CLI::Option* limit =
      add_list(rank, "--at-most,--limit", s.limits, "The limit on yearly individual risk (1e-6)")
          ->expected(1)
          ->type_name("VALUE");
  add_list(rank, "--standard", s.standards, "The same, by a standard's name")
      ->expected(1)
      ->type_name("NAME")
      ->excludes(limit);
  rank.add_option("--geojson", s.geojson, "Also write the buildings as GeoJSON")->type_name("FILE");

  add_command(app, s, "new", "Print a commented case file that runs as it is")
      .add_option("model", s.files, "tank-explosion, launch, site, building-fire or formulas")
      ->required()
      ->expected(1)
      ->type_name("MODEL");
}

CLI::App& add_portal_command(CLI::App& app, portal::Options& o, const std::string& name,
                             const std::string& help) {
  CLI::App& command = *app.add_subcommand(name, help);
  command.add_flag("--json", o.json, "Print JSON instead of text");
  command.add_option("--data", o.data, "Where the portal keeps everything (riskbound-data)")
      ->type_name("FOLDER");
  return command;
}

void add_portal_commands(CLI::App& app, portal::Options& o) {
  CLI::App& serve = add_portal_command(app, o, "serve", "The portal, for use in a browser");
  const auto add_count = [&](const std::string& name, int& value, int least, int most,
                             const std::string& help) {
    serve.add_option(name, value, help + " (" + std::to_string(value) + ")")
        ->check(between(least, most))
        ->type_name("N");
  };
  add_count("--port", o.port, 0, 65535, "0 for any that is free");
  serve.add_option("--host", o.host, "The address to listen on (127.0.0.1)")->type_name("ADDRESS");
  serve.add_option("--url", o.url, "Where users reach it through a proxy, as https://NAME")
      ->type_name("URL");
  add_count("--runs", o.runs, 1, 256, "Runs at one time");
  add_count("--queue", o.queue, 1, 10000, "Runs that may wait");
  add_count("--run-seconds", o.run_seconds, 1, 86400, "Time for each run");
  add_count("--run-memory", o.run_megabytes, 64, 1 << 20, "Megabytes of memory for each run");
  add_count("--upload-limit", o.upload_megabytes, 1, 900, "Megabytes in one file");
  add_count("--storage", o.storage_megabytes, 1, 1 << 30, "Megabytes that each account may keep");
  serve.add_flag("--routes", o.list_routes, "Only list the routes");

  add_portal_command(app, o, "backup", "Copy the portal's database, even while it is serving")
      .add_option("file", o.backup_file, "A file that does not exist yet")
      ->required()
      ->type_name("FILE");
  add_portal_command(app, o, "password", "Give an account of the portal a new, temporary password")
      .add_option("account", o.account, "Its name")
      ->required()
      ->type_name("NAME");
}

}  // namespace

std::optional<Settings> parse_command_line(std::vector<std::string> arguments, int& exit_code) {
  Settings settings;
  settings.typed = "riskbound";
  for (const std::string& argument : arguments) settings.typed += " " + shell_word(argument);
  CLI::App app(
      "Guaranteed bounds on accident risk. Start with: riskbound new launch > case.toml; riskbound "
      "assess case.toml",
      "riskbound");
  app.set_version_flag("--version", "riskbound " + std::string(version()));
  app.require_subcommand(0, 1);
  add_commands(app, settings);
  add_portal_commands(app, settings.portal);

  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (!arguments.empty() && !arguments.front().starts_with('-') &&
      std::ranges::count(commands, arguments.front()) == 0) {
    std::cerr << "error: unknown command " << in_quotes(arguments.front())
              << hint_for(arguments.front(), commands) << "\n";
    exit_code = 2;
    return std::nullopt;
  }
  const bool is_range = !arguments.empty() && arguments.front() == "range";
  for (std::string& argument : arguments) {
    // A formula may start with a minus sign, or be a range in brackets; neither is for CLI11.
    const bool looks_like_flag =
        argument.starts_with('-') && !argument.starts_with("--") && argument != "-h";
    if (is_range && (looks_like_flag || argument.starts_with('['))) argument.insert(0, " ");
  }
  std::ranges::reverse(arguments);
  try {
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    exit_code = app.exit(error) == 0 ? 0 : 2;
    return std::nullopt;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    exit_code = 2;
    return std::nullopt;
  }
  settings.command = app.get_subcommands().front()->get_name();
  return settings;
}

}  // namespace riskbound::tool
