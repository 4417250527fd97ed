#include "runs/run_queue.hpp"

#include "job/job.hpp"

namespace riskbound::portal {

RunQueue::RunQueue(const DataFolder& folder, const Options& options)
    : folder_(folder), options_(options) {
  workers_.reserve(options.runs);
  for (int i = 0; i < options.runs; ++i) workers_.emplace_back([this] { work(); });
}

RunQueue::~RunQueue() {
  const std::lock_guard lock(mutex_);
  is_closing_ = true;
  for (QueuedRun& run : runs_) run.wish = JobWish::abandon;
  changed_.notify_all();
}

void RunQueue::add(Id case_id, Id revision, Id account) {
  constexpr int most_for_an_account = 4;
  const std::lock_guard lock(mutex_);
  int own = 0;
  int waiting = 0;
  for (const QueuedRun& run : runs_) {
    if (run.is_of(case_id) && run.revision == revision) return;
    own += run.account == account && run.wish != JobWish::abandon ? 1 : 0;
    waiting += run.started ? 0 : 1;
  }
  if (own >= most_for_an_account)
    throw Refusal(Status::too_many, "You have 4 runs going or waiting. Let one end, or stop it.");
  if (waiting >= options_.queue)
    throw Refusal(Status::busy, "Too many runs are waiting. Try again in a minute.");
  QueuedRun& run = runs_.emplace_back();
  run.case_id = case_id;
  run.revision = revision;
  run.account = account;
  changed_.notify_all();
}

void RunQueue::end(Id case_id, JobWish wish) {
  const std::lock_guard lock(mutex_);
  runs_.remove_if([&](const QueuedRun& run) { return run.case_id == case_id && !run.started; });
  for (QueuedRun& run : runs_) {
    if (run.is_of(case_id)) run.wish = wish;
  }
}

Json RunQueue::state_of(Id case_id) const {
  const std::lock_guard lock(mutex_);
  int ahead = 0;
  for (const QueuedRun& run : runs_) {
    if (!run.is_of(case_id)) {
      ++ahead;
    } else if (!run.started) {
      return {{"state", "waiting"}, {"revision", run.revision}, {"ahead", ahead}};
    } else {
      return {{"state", "running"},
              {"revision", run.revision},
              {"seconds", run.started->seconds()},
              {"most_seconds", options_.run_seconds},
              {"progress", run.progress}};
    }
  }
  return nullptr;
}

std::list<RunQueue::QueuedRun>::iterator RunQueue::next_to_start() {
  return std::ranges::find_if(runs_, [&](const QueuedRun& run) {
    return std::ranges::none_of(runs_, [&](const QueuedRun& other) {
      return other.started && other.account == run.account;
    });
  });
}

void RunQueue::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] { return is_closing_ || next_to_start() != runs_.end(); });
    if (is_closing_) return;
    const auto run = next_to_start();
    run->started.emplace();
    lock.unlock();
    try {
      run_and_keep(*run);
    } catch (const std::exception& error) {
      std::fprintf(stderr, "error: a result was not kept: %s\n", error.what());
    }
    lock.lock();
    runs_.erase(run);
    changed_.notify_all();
  }
}

void RunQueue::run_and_keep(QueuedRun& run) {
  Database database(folder_.database);
  JobResult result;
  try {
    result =
        carry_out({run.case_id, run.revision, "run", options_.run_seconds, options_.run_megabytes},
                  database, folder_.jobs, run.wish, [&](const std::string& line) {
                    const std::lock_guard lock(mutex_);
                    run.progress = line;
                  });
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: a run failed: %s\n", error.what());
    result = {problem_summary<Json>("the portal could not run the case. Its log says why")};
  }
  if (result.summary.is_null()) return;
  for (const char* key : {"problem", "standing"}) result.summary.emplace(key, nullptr);
  for (const char* key : {"blocks", "outputs"}) result.summary.emplace(key, Json::array());
  Transaction transaction(database, Transaction::Kind::writing);
  keep_result(database, run.case_id, run.revision, result);
  transaction.commit();
}

}  // namespace riskbound::portal
