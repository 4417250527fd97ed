#pragma once

#include "riskbound/analysis/declaration.hpp"
#include "support.hpp"

namespace riskbound {

/// The school of the published check values, up to the end of its inputs.
inline std::string checked_school(const std::string& inputs) {
  return "model = 'building-fire'\nformat = 2\nlimits = [{ standard = 'ru-123fz' }]\n[inputs]\n"
         "detection_reliability = 0.8\nwarning_reliability = 0.8\nsmoke_control_reliability = "
         "0.8\n" +
         inputs + "\n";
}

/// The other inputs of such a school.
inline const std::string pupils_with_sprinklers =
    "occupants = 400\nfrequency_per_person = '4.16e-5 1/yr'\npresence = 0.5\n"
    "sprinkler_reliability = 0.9\nevacuation_probability = 0.999";

struct DeclaredCase {
  explicit DeclaredCase(const std::string& text, const std::vector<std::string>& settings = {})
      : reload([=](const std::vector<std::string>& more) {
          LoadOptions options{settings};
          options.settings.insert(options.settings.end(), more.begin(), more.end());
          return parse_case(text, case_path("test.toml"), options);
        }),
        loaded(reload({})),
        assessment(check(loaded, with_tolerance(1e-4))),
        declaration(compile_declaration(loaded, assessment, reload, with_tolerance(1e-4)).value()) {
  }

  Reload reload;
  Case loaded;
  Assessment assessment;
  Declaration declaration;
};

}  // namespace riskbound
