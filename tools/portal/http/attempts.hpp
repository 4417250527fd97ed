#pragma once

#include <list>
#include <mutex>

#include "values.hpp"

namespace riskbound::portal {

/// Limits wrong passwords. One client cannot lock the owner of an account out.
class Attempts {
 public:
  /// Counts an attempt as failed from its start, so that many at once gain nothing. Throws Refusal
  /// if there have been too many. `account` is a folded name, which need not exist.
  void start(const std::string& account, const std::string& client);
  /// Of that client; or of all, if it is empty.
  void forgive(const std::string& account, const std::string& client = "");

 private:
  struct Attempt {
    std::string account;
    std::string client;
    std::int64_t time;
  };

  std::mutex mutex_;
  std::list<Attempt> failed_;  ///< the oldest first
};

}  // namespace riskbound::portal
