#include "runs/checker.hpp"

#include "runs/job_process.hpp"

namespace riskbound::portal {

Json Checker::check(Database& database, Id case_id, Id revision) {
  constexpr int most_seconds = 3;
  constexpr std::size_t most_recent = 1000;
  if (const std::lock_guard lock(mutex_); recent_.contains({case_id, revision}))
    return recent_.at({case_id, revision});
  Json answer = {{"is_checked", false},
                 {"problem", nullptr},
                 {"defaults", Json::array()},
                 {"quantities", Json::array()}};
  if (!free_places_.try_acquire_for(std::chrono::seconds(1))) return answer;
  const std::shared_ptr<void> place(nullptr, [this](void*) { free_places_.release(); });
  const JobResult result =
      carry_out({case_id, revision, "check", most_seconds, options_.run_megabytes}, database,
                folder_.jobs, JobWish::go_on, [](const std::string&) {});
  if (!result.is_finished) return answer;
  answer["is_checked"] = true;
  answer.update(result.summary);
  const std::lock_guard lock(mutex_);
  if (recent_.size() == most_recent) recent_.clear();
  return recent_[{case_id, revision}] = answer;
}

}  // namespace riskbound::portal
