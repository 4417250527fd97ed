#pragma once

#include <string>

namespace riskbound::portal {

/// Of the commands `serve`, `backup` and `password`.
struct Options {
  bool json = false;
  std::string data = "riskbound-data";
  std::string host = "127.0.0.1";
  int port = 8080;
  std::string url;  ///< empty unless there is a proxy
  int runs = 2;
  int queue = 32;
  int run_seconds = 120;
  int run_megabytes = 2048;
  int upload_megabytes = 64;
  int storage_megabytes = 2048;
  bool list_routes = false;
  std::string backup_file;
  std::string account;
};

}  // namespace riskbound::portal

/// The one entry of the module. Returns the exit code.
extern "C" [[gnu::visibility("default")]] int riskbound_portal(
    const std::string& command, const riskbound::portal::Options& options);
