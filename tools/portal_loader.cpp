// The portal's libraries would add two fifths to the time of every small run. So it is a module,
// which only its own commands load.

#include <dlfcn.h>

#include <filesystem>

#include "riskbound/interval/error.hpp"
#include "settings.hpp"

namespace riskbound::tool {

std::optional<int> run_portal_command(const Settings& settings) {
  const std::string& command = settings.command;
  if (command != "serve" && command != "backup" && command != "password") return std::nullopt;
  const auto module =
      std::filesystem::read_symlink("/proc/self/exe").parent_path() / RISKBOUND_PORTAL_MODULE;
  void* handle = dlopen(module.lexically_normal().c_str(), RTLD_NOW | RTLD_LOCAL);
  void* entry = handle != nullptr ? dlsym(handle, "riskbound_portal") : nullptr;
  if (entry == nullptr)
    throw InputError(std::string("the portal is not installed whole: ") + dlerror());
  return reinterpret_cast<decltype(&riskbound_portal)>(entry)(command, settings.portal);
}

}  // namespace riskbound::tool
