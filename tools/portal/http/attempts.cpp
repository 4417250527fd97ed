#include "http/attempts.hpp"

namespace riskbound::portal {

void Attempts::start(const std::string& account, const std::string& client) {
  constexpr int remembered_seconds = 15 * 60;
  const std::lock_guard lock(mutex_);
  while (!failed_.empty() && failed_.front().time + remembered_seconds < now()) failed_.pop_front();
  int by_client = 0;
  int on_account = 0;
  int of_both = 0;
  for (const Attempt& attempt : failed_) {
    by_client += attempt.client == client ? 1 : 0;
    on_account += attempt.account == account ? 1 : 0;
    of_both += attempt.client == client && attempt.account == account ? 1 : 0;
  }
  if (of_both >= 5 || by_client >= 50 || on_account >= 50)
    throw Refusal(Status::too_many,
                  "There have been too many wrong passwords. Try again in 15 minutes.");
  failed_.push_back({account, client, now()});
}

void Attempts::forgive(const std::string& account, const std::string& client) {
  const std::lock_guard lock(mutex_);
  failed_.remove_if([&](const Attempt& attempt) {
    return attempt.account == account && (client.empty() || attempt.client == client);
  });
}

}  // namespace riskbound::portal
