#include "job.hpp"

#include <tbb/global_control.h>

#include <csignal>
#include <fstream>
#include <mutex>

#include "confinement.hpp"
#include "riskbound/expression/load_watch.hpp"
#include "riskbound/report/declaration_report.hpp"
#include "summary.hpp"

namespace riskbound::portal {
namespace {

std::atomic<bool> is_stopped = false;

extern "C" void on_stop(int /*signal*/) { is_stopped = true; }

void accept_stops() {
  std::signal(SIGINT, on_stop);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

void tell_progress(const std::string& line) {
  static std::mutex mutex;
  static const Stopwatch clock;
  static double next = 0;
  const std::lock_guard lock(mutex);
  if (clock.seconds() < next) return;
  next = clock.seconds() + 0.1;
  std::printf("%s\n", printable(line).c_str());
  std::fflush(stdout);
}

std::filesystem::path output_folder() { return std::filesystem::path("..") / job_output_folder; }

void write_output(const std::string& name, const std::string& text) {
  if (!(std::ofstream(output_folder() / name, std::ios::binary) << text << std::flush))
    throw InputError(name + " is too large, or the disk is full");
}

Case load_own_case(const Deadline& deadline, const std::vector<std::string>& settings = {}) {
  return load_case(case_file, {.settings = settings, .deadline = deadline, .only_own_files = true});
}

/// The verdicts have most of the time, and the command line's defaults. A later step that fails
/// costs only its own document.
OrderedJson assess_case(const Deadline& whole) {
  constexpr double most_step_seconds = 15;
  Run run{std::string("riskbound assess ") + case_file};
  run.options.effort = {Arithmetic::doubles, run.options.tolerance / 4, whole.share(0.7)};
  run.options.progress = tell_progress;
  const Case loaded = load_own_case(run.options.effort.deadline);
  const Assessment assessment = assess_with_curve(loaded, {}, run.options);

  std::vector<std::string> outputs;
  LaterFindings findings;
  const auto keep = [&](const std::string& name, const std::string& text) {
    write_output(name, text);
    outputs.push_back(name);
  };
  keep("result.json", assessment_json(loaded, assessment, run));
  keep("result.csv", assessment_csv(assessment));

  Deadline& deadline = run.options.effort.deadline;
  const Reload reload = [&](const std::vector<std::string>& settings) {
    return load_own_case(deadline, settings);
  };
  const auto step = [&](const std::string& product, const std::function<void()>& work) {
    run.options.progress = [=](const std::string&) {
      tell_progress("The verdict is found. Making " + product);
    };
    run.options.progress("");
    deadline = whole.share(0.5).within(most_step_seconds);
    try {
      work();
    } catch (const InputError& error) {
      findings.gaps.push_back(product + " was not made: " + error.cause());
    } catch (const std::bad_alloc&) {
      findings.gaps.push_back(product + " was not made: there was not enough memory");
    }
  };
  Dossier dossier;
  step("the report", [&] {
    dossier = compile_dossier(loaded, assessment, true, run.options);
    keep("report.html", assessment_html(loaded, assessment, dossier, run));
  });
  step("the declaration", [&] {
    const auto declaration = compile_declaration(loaded, assessment, reload, run.options);
    if (!declaration) return;
    findings.people_out = declaration->people_out;
    keep("declaration.html", declaration_html(loaded, assessment, *declaration, run));
    keep("note.html", calculation_note_html(loaded, assessment, dossier, *declaration, run));
  });
  step("the explanation", [&] {
    run.command = std::string("riskbound explain ") + case_file;
    findings.explanation = explain(loaded, {}, run.options, reload);
    keep("explanation.html", explanation_html(loaded, *findings.explanation, run));
  });
  OrderedJson summary = run_summary(loaded, assessment, findings, run);
  summary["outputs"] = outputs;
  return summary;
}

OrderedJson summary_of_job(bool is_check, const Deadline& deadline, int megabytes) {
  try {
    return is_check ? check_summary(load_own_case(deadline)) : assess_case(deadline);
  } catch (const OutOfTime&) {
    if (is_check) return {{"is_checked", false}};
    return problem_summary<OrderedJson>(
        deadline.interrupted() ? "the run was stopped while the case was read, so nothing is proved"
                               : "time ran out while the case was read, so nothing is proved");
  } catch (const InputError& error) {
    return problem_summary<OrderedJson>(error.cause(), error.source());
  } catch (const std::bad_alloc&) {
    return problem_summary<OrderedJson>("the case needs more memory than the limit of " +
                                        std::to_string(megabytes) + " MB, so nothing is proved");
  } catch (const std::exception& error) {
    return problem_summary<OrderedJson>(std::string("the run failed, and nothing is proved: ") +
                                        error.what());
  }
}

}  // namespace

int run_job(const std::vector<std::string>& arguments) {
  constexpr int most_threads = 8;  // each takes memory, and others may be running
  if (arguments.size() != 3) throw InputError("only the portal starts a job");
  const int megabytes = std::stoi(arguments[2]);
  accept_stops();
  limit_resources(megabytes);
  const bool is_check = arguments[0] == "check";
  if (!is_check) yield_to_server();
  confine_to(".", output_folder());
  const tbb::global_control threads(tbb::global_control::max_allowed_parallelism, most_threads);
  const Deadline deadline(std::stod(arguments[1]), &is_stopped);
  write_output(job_result_file, json_text(summary_of_job(is_check, deadline, megabytes), -1));
  return 0;
}

}  // namespace riskbound::portal
