#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>

#include "riskbound/interval/interval.hpp"

namespace riskbound {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// When to stop refining. The default never passes.
class Deadline {
 public:
  Deadline() = default;
  /// `interrupt`, if given, ends the work early when it is set, as by a signal handler.
  explicit Deadline(double seconds, const std::atomic<bool>* interrupt = nullptr)
      : seconds_(seconds), interrupt_(interrupt) {}

  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  [[nodiscard]] bool passed() const {
    return interrupted() || (seconds_ < infinity && clock_.seconds() >= seconds_);
  }
  /// A deadline after this fraction of the time that is left.
  [[nodiscard]] Deadline share(double fraction) const {
    return Deadline(std::max(0.0, seconds_ - clock_.seconds()) * fraction, interrupt_);
  }
  /// The sooner of this deadline and one that is `seconds` from now.
  [[nodiscard]] Deadline within(double seconds) const {
    return Deadline(std::min(seconds, seconds_ - clock_.seconds()), interrupt_);
  }

 private:
  Stopwatch clock_;
  double seconds_ = infinity;
  const std::atomic<bool>* interrupt_ = nullptr;
};

/// The ends of an enclosure over a box that must be tight. At one point, both always must.
enum class Aim { both, lower, upper };

/// How hard one evaluation tries. Its enclosure holds whatever these are.
struct Effort {
  Arithmetic arithmetic = Arithmetic::doubles;
  double accuracy = 1e-5;  ///< the relative width at which an integral stops refining
  Deadline deadline;
  Aim aim = Aim::both;  ///< for external functions
};

}  // namespace riskbound
