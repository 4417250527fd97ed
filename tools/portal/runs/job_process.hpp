#pragma once

#include <atomic>
#include <functional>

#include "store/case_store.hpp"

namespace riskbound::portal {

struct JobOrder {
  Id case_id;
  Id revision;
  std::string kind;  ///< "check" or "run"
  int seconds;
  int megabytes;
};

/// What another thread wants of a job.
enum class JobWish { go_on, stop, abandon };

/// Gives a job the files of that revision, in a new folder under `jobs`, and waits for it. A job
/// that dies, or overruns and is killed, has a summary with only a `problem`. The summary is null
/// if the job was abandoned, or the case no longer has that revision.
JobResult carry_out(const JobOrder& order, Database& database, const std::filesystem::path& jobs,
                    const std::atomic<JobWish>& wish,
                    const std::function<void(const std::string&)>& on_progress);

}  // namespace riskbound::portal
