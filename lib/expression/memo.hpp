#pragma once

#include <map>
#include <mutex>

#include "riskbound/expression/external.hpp"

namespace riskbound {

/// An external function's recent results. Methods and quantities ask for many of the same boxes.
class Memo {
 public:
  template <class Compute>
  External::Result find_or(std::span<const Interval> box, std::span<const Interval> centre,
                           const Effort& effort, const Compute& compute) {
    std::vector<double> key = {effort.accuracy, effort.arithmetic == Arithmetic::mpfr ? 1.0 : 0.0};
    for (std::size_t j = 0; j < box.size(); ++j) {
      key.insert(key.end(), {box[j].lower(), box[j].upper(), centre[j].lower(), centre[j].upper()});
    }
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = results_.find(key); found != results_.end()) return found->second;
    }
    External::Result result = compute();
    if (effort.deadline.passed()) return result;  // it may be wider than was asked
    const std::lock_guard lock(mutex_);
    if (results_.size() * (key.size() + 16) > most_doubles) results_.clear();
    results_.emplace(std::move(key), result);
    return result;
  }

 private:
  static constexpr std::size_t most_doubles = 1 << 18;

  std::mutex mutex_;
  std::map<std::vector<double>, External::Result> results_;
};

}  // namespace riskbound
