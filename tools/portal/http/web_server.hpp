#pragma once

#include "http/message.hpp"

namespace riskbound::portal {

/// Answers requests, on many threads, until SIGINT or SIGTERM, which every thread must have
/// blocked. It calls `on_listening` with the port. Throws InputError if it cannot listen.
void serve_http(const std::string& host, int port, const std::function<void(int)>& on_listening,
                const std::function<Reply(const Request&)>& answer);

/// Call it before any thread starts.
void block_stop_signals();

}  // namespace riskbound::portal
