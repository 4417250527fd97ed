#pragma once

#include <semaphore>

#include "options.hpp"
#include "store/data_folder.hpp"

namespace riskbound::portal {

/// Loads cases in short jobs, apart from the queue, so that a form has its errors at once.
class Checker {
 public:
  Checker(const DataFolder& folder, const Options& options) : folder_(folder), options_(options) {}

  /// A CaseCheck. It gives up rather than wait long, or load a slow case.
  Json check(Database& database, Id case_id, Id revision);

 private:
  const DataFolder& folder_;
  const Options& options_;
  std::counting_semaphore<> free_places_{2};
  std::mutex mutex_;
  std::map<std::pair<Id, Id>, Json> recent_;  ///< by case and revision
};

}  // namespace riskbound::portal
