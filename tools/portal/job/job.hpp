#pragma once
// A job loads or runs one case for the portal, in a process of its own.

#include <string>
#include <string_view>
#include <vector>

#include "riskbound/interval/error.hpp"

namespace riskbound::portal {

/// The program's first argument, for a job. It is no part of the interface.
inline constexpr std::string_view job_command = "portal-job";

inline constexpr const char* case_file = "case.toml";
/// A job starts in the folder of the case's files, and writes only into this one, which is beside.
inline constexpr const char* job_output_folder = "outputs";
/// It is written last. Its `outputs` are the names of the other files.
inline constexpr const char* job_result_file = "summary.json";

/// What there is to say of a case that has no result.
template <class AnyJson>
AnyJson problem_summary(const std::string& cause, const Source& source = {}) {
  return {{"problem", {{"cause", cause}, {"file", source.file}, {"line", source.line}}}};
}

/// The arguments are "check" or "run", the seconds and the megabytes. Each line of standard output
/// tells of progress. SIGINT, which must be blocked at the start, ends it with the bounds so far.
int run_job(const std::vector<std::string>& arguments);

}  // namespace riskbound::portal
