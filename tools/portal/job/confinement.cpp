#include "confinement.hpp"

#include <fcntl.h>
#include <linux/landlock.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

namespace riskbound::portal {
namespace {

/// As `landlock_ruleset_attr` is since version 4, which Debian 12's headers lack.
struct Ruleset {
  std::uint64_t files;
  std::uint64_t network;
};

void lower_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_cur, most);
  if (setrlimit(resource, &limit) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot limit the run");
}

void allow(int ruleset, const char* path, std::uint64_t access) {
  const landlock_path_beneath_attr rule{access, open(path, O_PATH | O_CLOEXEC)};
  if (rule.parent_fd < 0) return;
  syscall(SYS_landlock_add_rule, ruleset, LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
  close(rule.parent_fd);
}

}  // namespace

void limit_resources(int megabytes) {
  constexpr rlim_t most_output_bytes = 64 << 20;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  lower_limit(RLIMIT_DATA, static_cast<rlim_t>(megabytes) << 20);
  lower_limit(RLIMIT_FSIZE, most_output_bytes);
  lower_limit(RLIMIT_CORE, 0);
  std::signal(SIGXFSZ, SIG_IGN);
}

void yield_to_server() { setpriority(PRIO_PROCESS, 0, 10); }

void confine_to(const std::filesystem::path& inputs, const std::filesystem::path& outputs) {
  const long version =
      syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION);
  if (version < 1) return;
  constexpr std::uint64_t first_rights = (LANDLOCK_ACCESS_FS_MAKE_SYM << 1) - 1;
  constexpr std::uint64_t truncation = 1 << 14;
  constexpr std::uint64_t bind_and_connect = 3;
  const Ruleset denied{first_rights | (version >= 3 ? truncation : 0),
                       version >= 4 ? bind_and_connect : 0};
  const int ruleset =
      static_cast<int>(syscall(SYS_landlock_create_ruleset, &denied, sizeof denied, 0));
  constexpr std::uint64_t reading = LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR;
  for (const char* folder : {"/usr/lib", "/usr/local/lib", "/usr/share", "/lib",
                             "/sys/devices/system/cpu", inputs.c_str()})
    allow(ruleset, folder, reading);
  for (const char* file : {"/etc/ld.so.cache", "/dev/urandom"})
    allow(ruleset, file, LANDLOCK_ACCESS_FS_READ_FILE);
  allow(ruleset, outputs.c_str(),
        reading | LANDLOCK_ACCESS_FS_WRITE_FILE | LANDLOCK_ACCESS_FS_MAKE_REG |
            (denied.files & truncation));
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
      syscall(SYS_landlock_restrict_self, ruleset, 0) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot confine the run");
  close(ruleset);
}

}  // namespace riskbound::portal
