#pragma once

#include <filesystem>

namespace riskbound::portal {

/// Limits this process's memory and output, and makes it end with the server.
void limit_resources(int megabytes);

/// So that pages stay quick while every core is busy.
void yield_to_server();

/// The library already keeps a case to its own files. Where the kernel has Landlock, this keeps
/// even a subverted reader of maps to them, and off TCP. Call it before any thread starts.
void confine_to(const std::filesystem::path& inputs, const std::filesystem::path& outputs);

}  // namespace riskbound::portal
