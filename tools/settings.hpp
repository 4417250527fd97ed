#pragma once

#include <optional>
#include <string>
#include <vector>

#include "portal/options.hpp"

namespace riskbound::tool {

/// The command line, parsed.
struct Settings {
  std::string command;
  std::string typed;               ///< the whole line, fit to paste into a shell
  std::vector<std::string> files;  ///< or for `new`, the model
  std::string formula;
  std::vector<std::string> formula_inputs;

  bool json = false;
  bool all = false;
  std::vector<std::string> quantities;
  std::vector<std::string> settings;
  double tolerance = 1e-4;
  double time_limit = 30;
  double samples = 100000;
  std::string seed = "1";
  int threads = 0;  ///< 0 for every core
  std::string arithmetic = "double";
  std::string encoding;
  std::string csv;
  std::string html;
  std::string geojson;
  std::string kml;

  std::vector<std::string> methods;
  std::vector<std::string> split;
  std::optional<int> subdivisions;
  std::vector<std::string> collapsed;
  double collapse_threshold = 0.2;
  std::string vary;
  std::string minimise;
  std::vector<std::string> levels;
  std::string target;               ///< of zones; empty unless it is given
  std::vector<std::string> limits;  ///< from --at-most
  std::vector<std::string> standards;

  portal::Options portal;
};

/// Nothing, with `exit_code` set, if the line asked only for help or was wrong.
std::optional<Settings> parse_command_line(std::vector<std::string> arguments, int& exit_code);

/// Returns the exit code. Throws InputError.
int run_command(const Settings& settings);

/// The same for `serve`, `backup` and `password`; nothing for any other command.
std::optional<int> run_portal_command(const Settings& settings);

}  // namespace riskbound::tool
