#pragma once

#include <condition_variable>
#include <list>
#include <thread>

#include "options.hpp"
#include "riskbound/expression/effort.hpp"
#include "runs/job_process.hpp"
#include "store/data_folder.hpp"

namespace riskbound::portal {

/// The runs that are waiting or going. An account has one run going at a time, so that no one
/// keeps the others out. A result is in the database before its run leaves the queue.
class RunQueue {
 public:
  RunQueue(const DataFolder& folder, const Options& options);
  RunQueue(const RunQueue&) = delete;
  RunQueue& operator=(const RunQueue&) = delete;
  ~RunQueue();

  /// It does nothing if that revision is in the queue. Throws Refusal if there is no room.
  void add(Id case_id, Id revision, Id account);
  /// A run that is waiting leaves the queue, whatever the wish.
  void end(Id case_id, JobWish wish);
  /// A RunState; null if the case has no run here.
  [[nodiscard]] Json state_of(Id case_id) const;

 private:
  struct QueuedRun {
    Id case_id;
    Id revision;
    Id account;
    std::optional<Stopwatch> started;
    std::string progress;
    std::atomic<JobWish> wish = JobWish::go_on;

    [[nodiscard]] bool is_of(Id id) const { return case_id == id && wish != JobWish::abandon; }
  };

  std::list<QueuedRun>::iterator next_to_start();
  void work();
  void run_and_keep(QueuedRun& run);

  const DataFolder& folder_;
  const Options& options_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::list<QueuedRun> runs_;
  bool is_closing_ = false;
  std::vector<std::jthread> workers_;
};

}  // namespace riskbound::portal
