#pragma once

#include <cstdint>

namespace riskbound {

/// The SplitMix64 mixing function.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/// Random numbers that depend only on a seed and a trial's number, and so not on threads.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t trial) : key_(scramble(scramble(seed) + trial)) {}

  /// The trial's number at place `index` of its sequence, strictly between 0 and 1.
  [[nodiscard]] double at(std::uint64_t index) const {
    return (static_cast<double>(scramble(key_ + index * 0x9e3779b97f4a7c15) >> 12) + 0.5) * 0x1p-52;
  }
  /// The next number of a part of the sequence that `at` leaves alone below index 2^32.
  double uniform() { return at(next_++); }

 private:
  std::uint64_t key_;
  std::uint64_t next_ = std::uint64_t{1} << 32;
};

}  // namespace riskbound
