#pragma once

#include "riskbound/cases/text.hpp"
#include "riskbound/models/context.hpp"

namespace riskbound {

struct Launch;
class ModelView;

struct Limit {
  std::string quantity;
  Rational at_most;      ///< in the quantity's unit
  std::string standard;  ///< empty if the case gives the number itself
  std::string authority;
  /// The unit in which the user wrote it, if not the quantity's: `at_most` is `si_of` the number.
  std::optional<WrittenUnit> written;
};

/// A model with its inputs and limits.
struct Case {
  std::string title;
  std::string model_name;  ///< empty for plain formulas
  Model model;
  std::vector<Limit> limits;
  Notes notes;
  std::vector<ListedInput> inputs;
  std::vector<std::pair<std::string, std::string>> formulas;  ///< names and texts
  std::vector<FileRecord> files;
  std::shared_ptr<const Launch> launch;   ///< set for the launch model
  std::shared_ptr<const ModelView> view;  ///< null for plain formulas
  std::vector<ListedTable> tables;
};

struct LoadOptions {
  std::vector<std::string> settings;  ///< "NAME=VALUE", each replacing or adding an input
  std::string encoding;               ///< of files that are not Unicode; empty to tell
  std::uint64_t seed = 1;             ///< for simulations that a case runs
  Deadline deadline;
  // If either of these has any, they stand in place of the case's limits.
  std::vector<std::string> standards;  ///< by name
  std::vector<std::string> limits;     ///< "QUANTITY=VALUE"
  /// For a case from someone else: it may name only the files beside it, by their names alone.
  bool only_own_files = false;
};

// Each of these throws InputError, with the file, the line and the cause.

Case load_case(const std::filesystem::path& path, const LoadOptions& options = {});

/// From the text of a case file. `path` names it in messages, and its folder holds the files it
/// names.
Case parse_case(std::string_view text, const std::filesystem::path& path,
                const LoadOptions& options = {});

/// One formula, named `value`, of inputs such as "x=[0, 1]".
Case formula_case(const std::string& formula, const std::vector<std::string>& inputs,
                  const LoadOptions& options = {});

/// Lets case files name a model of your own. Call it before any thread loads a case.
void add_model(ModelDefinition definition);

/// A commented case file that runs as it is: for a built-in model, or "formulas".
std::string case_template(const std::string& model);

}  // namespace riskbound
