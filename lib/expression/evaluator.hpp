#pragma once

#include "riskbound/expression/effort.hpp"
#include "riskbound/expression/operation.hpp"

namespace riskbound {

struct Tape;

/// One interval for each of a model's inputs.
using Box = std::vector<Interval>;

/// What one pass over a box proves.
struct Slopes {
  Enclosure over_box;
  Enclosure at_centre;
  /// For each input: every difference quotient along it inside the box. It is unbounded across a
  /// jump, entire if the domain may depend on the input, and 0 where the centre is the whole side.
  std::vector<Interval> along;
};

/// Evaluates one expression over boxes. It holds scratch space, so each thread needs its own copy.
class Evaluator {
 public:
  explicit Evaluator(const Expr& root, const Effort& effort = {});
  Evaluator(const Evaluator& other);
  Evaluator& operator=(const Evaluator&) = delete;
  ~Evaluator();

  /// Plain interval arithmetic.
  Enclosure over(std::span<const Interval> box);

  /// The same for many boxes, in vector instructions where the processor has them.
  /// `boxes` holds them one after another.
  void over_each(std::span<const Interval> boxes, std::span<Enclosure> results);

  /// Interval arithmetic intersected at each step with the mean-value form about `centre`, which
  /// lies inside `box`. The result is valid until the next call.
  const Slopes& with_slopes(std::span<const Interval> box, std::span<const Interval> centre);

  /// Whether an evaluation calls an external function, and so is slow and only as tight as the
  /// effort's accuracy.
  [[nodiscard]] bool is_approximate() const;

 private:
  struct Scratch;
  std::shared_ptr<const Tape> tape_;
  Effort effort_;
  std::unique_ptr<Scratch> scratch_;
};

}  // namespace riskbound
