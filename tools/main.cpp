#include <cstdio>
#include <new>

#include "invocation.hpp"
#include "portal/job/job.hpp"

int main(int argc, char** argv) {
  try {
    if (argc > 1 && argv[1] == riskbound::portal::job_command)
      return riskbound::portal::run_job({argv + 2, argv + argc});
    int exit_code = 0;
    const auto settings = riskbound::tool::parse_command_line({argv + 1, argv + argc}, exit_code);
    if (!settings) return exit_code;
    if (const auto code = riskbound::tool::run_portal_command(*settings)) return *code;
    return riskbound::tool::run_command(*settings);
  } catch (const riskbound::OutOfTime& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 3;
  } catch (const riskbound::tool::OutputRefused& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  } catch (const riskbound::InputError& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  } catch (const std::bad_alloc&) {
    std::fputs("error: there is not enough memory for this input\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: the run failed, and nothing is proved: %s\n", error.what());
  }
  return 2;
}
