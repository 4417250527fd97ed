#pragma once

#include "riskbound/expression/model.hpp"

namespace riskbound {

/// How samples of an input are drawn: uniform over the range, or over each bin with its share.
class Distribution {
 public:
  explicit Distribution(const Input& input) {
    double total = 0;
    for (const Bin& bin : input.bins) {
      if (bin.share == 0) continue;
      parts_.push_back(
          {total, bin.share.get_d(), nearest_double(bin.lower), nearest_double(bin.upper)});
      total += parts_.back().share;
    }
    if (parts_.empty())
      parts_.push_back({0, 1, input.shown(input.lower_end()), input.shown(input.upper_end())});
  }

  [[nodiscard]] double quantile(double u) const {
    auto part = parts_.begin();
    while (part + 1 != parts_.end() && u >= part[1].below) ++part;
    const double t = (u - part->below) / part->share;
    return std::clamp(part->lower * (1 - t) + part->upper * t, part->lower, part->upper);
  }

 private:
  struct Part {
    double below;
    double share;
    double lower;
    double upper;
  };
  std::vector<Part> parts_;
};

}  // namespace riskbound
